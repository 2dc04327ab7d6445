import {
  concealed,
  type Formatted,
  keepOnly,
  mentionedIn,
  plainOf,
  render,
  type RenderTable,
  sliceFormatted,
  type Span,
} from '@chat/api';

/** The fields of an event's content that hold its text. */
export interface MatrixText {
  readonly body: string;
  readonly format?: 'org.matrix.custom.html';
  readonly formatted_body?: string;
  /** Even when empty, it keeps a name or `@room` in the text from notifying. */
  readonly 'm.mentions': { readonly user_ids?: string[] };
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const MARKS: RenderTable['marks'] = {
  bold: ['<strong>', '</strong>'],
  italic: ['<em>', '</em>'],
  underline: ['<u>', '</u>'],
  strike: ['<del>', '</del>'],
  code: ['<code>', '</code>'],
  quote: ['<blockquote>', '</blockquote>'],
  spoiler: ['<span data-mx-spoiler>', '</span>'],
  pre: (inner, { language }) =>
    `<pre><code${language ? ` class="language-${escaped(language)}"` : ''}>${inner}</code></pre>`,
  link: (inner, { url }) => `<a href="${escaped(url)}">${inner}</a>`,
  mention: (inner, { author }) => `<a href="https://matrix.to/#/${escaped(author)}">${inner}</a>`,
};

/**
 * Notifications show `body`, so it has nothing that is hidden. Plain text gets no HTML.
 * `lead` is the start of the text that only repeats a per-message profile.
 */
export function writeMatrix(formatted: Formatted, lead = ''): MatrixText {
  const mentioned = mentionedIn(formatted);
  const plain = {
    body: plainOf(concealed(formatted)),
    'm.mentions': mentioned.length > 0 ? { user_ids: mentioned } : {},
  };
  if (formatted.spans.length === 0) return plain;
  const name = lead && `<strong data-mx-profile-fallback>${escaped(lead)}</strong>`;
  const html = name + htmlOf(keepOnly(sliceFormatted(formatted, lead.length), canSay));
  return { ...plain, format: 'org.matrix.custom.html', formatted_body: html };
}

function canSay(span: Span): boolean {
  return span.type !== 'link' || /^(?:https?|ftp|mailto|magnet):/i.test(span.url);
}

function htmlOf(formatted: Formatted): string {
  const blockEnds = new Set(
    formatted.spans.filter(({ type }) => type === 'quote' || type === 'pre').map(({ end }) => end),
  );
  return render(formatted, {
    marks: MARKS,
    escape: ({ text, start, around }) => {
      if (around.some(({ type }) => type === 'pre')) return escaped(text);
      // A block ends its own line.
      return escaped(blockEnds.has(start) ? text.replace(/^\n/, '') : text).replaceAll('\n', '<br>');
    },
  });
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character] ?? character);
}
