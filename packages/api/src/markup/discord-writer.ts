import { type Formatted, isCode, type Span, SPAN_TYPES, type SpanType } from '../formatted/formatted.js';
import { keepOnly, showsAddress } from '../formatted/plain.js';
import { eachLine, onOwnLines, render, type Run } from '../formatted/render.js';

export const DISCORD_SPANS: readonly SpanType[] = SPAN_TYPES;

/** Has no width, and keeps two marks from being read as one. */
const GAP = '\u200b';
const SPECIAL =
  /(https?:\/\/[^\s<>]*[^\s<>.,:;"')\]](?:(?<=\([^\s():]*)\))?)|[\\*_~`|[<]|:(?=\/\/)|(?<!\w):(?=[\w+-]+:)|(?<=^ {0,20})[>#-]|(?<=^ {0,20}\d{1,9})\.(?= )/gm;

/** A text in Discord's markup. It notifies only those whom `allowed_mentions` lists as well: see `mentionedIn`. */
export function writeDiscord(formatted: Formatted): string {
  const { text, spans } = onOwnLines(keepOnly(formatted, canSay), ['quote']);
  const edges = new Set(spans.flatMap(({ type, start, end }) => [`${type} ${start}`, `${type} ${end}`]));
  const meets = (type: SpanType, at: number): boolean => edges.has(`${type} ${at}`);
  const starts = new Set(spans.map(({ start }) => start));
  const endsWord = (at: number): boolean => /\s/.test(text[at] ?? ' ') && !starts.has(at);

  /** `_` cannot stand inside a word or beside `__`, and `*` cannot stand beside `**`. */
  function italic(inner: string, { start, end }: Span): string {
    const isClear = (at: number, outside = ''): boolean =>
      !/\w/.test(outside) && !meets('underline', at) && !meets('strike', at);
    if (isClear(start, text[start - 1]) && isClear(end, text[end]) && !holds(inner, '_')) return `_${inner}_`;
    if (holds(inner.replaceAll('**', ''), '*')) return inner;
    const [before, after] = [start, end].map((at) => (meets('bold', at) ? GAP : ''));
    return inner.replace(/\S(?:[^]*\S)?/, (words) =>
      [before, '*', before, words, after, '*', after].join(''),
    );
  }

  return render(
    { text, spans },
    {
      escape: (run) =>
        run.around.some(isCode) ? run.text : escaped(run, endsWord(run.start + run.text.length)),
      marks: {
        bold: (inner) => (holds(inner, '**') ? inner : `**${inner}**`),
        underline: (inner) => (holds(inner, '__') ? inner : `__${inner}__`),
        italic,
        strike: (inner, { end }) => enclosed(inner, '~') + (meets('underline', end) ? GAP : ''),
        spoiler: (inner) => enclosed(inner, '|'),
        code: (inner, { end }) => code(inner) + (meets('pre', end) ? GAP : ''),
        pre: (inner, { language = '', end }) =>
          `\`\`\`${language}\n${inner.replace(/`(?=``)/g, `\`${GAP}`)}\n\`\`\`${meets('code', end) ? GAP : ''}`,
        quote: eachLine('> '),
        link: (inner, { url }) => `[${inner}](${url.replace(/[()<>|\\]/g, percentEncoded)})`,
        mention: (_, { author }) => `<@${author}>`,
      },
    },
  );
}

/** Discord has one level of quotation, and shows the markup of a link whose label is an address. */
function canSay(span: Span, text: string, around: readonly Span[]): boolean {
  if (span.type === 'quote') return around.length === 0;
  if (span.type === 'mention') return /^\d+$/.test(span.author);
  if (span.type !== 'link') return true;
  return /^https?:/.test(span.url) && !text.includes('://') && !showsAddress(text, span.url);
}

/** `endsWord` tells whether a space or the end follows the run, with no opening mark before it. */
function escaped({ text, around }: Run, endsWord: boolean): string {
  const followed = text + (endsWord ? ' ' : '');
  const shown = text.replace(SPECIAL, (found, address: string | undefined, at: number) => {
    if (address === undefined) return `\\${found}`;
    // An address runs to the next space, and would swallow a mark or a backslash. Brackets end it, but hide its preview.
    return /^[.,:;"')\]]*\s/.test(followed.slice(at + address.length)) ? address : `<${address}>`;
  });
  return around.some(({ type }) => type === 'link') ? shown.replaceAll(']', '\\]') : shown;
}

/** Whether code or an address, where nothing can be escaped, has a mark that would end the style around it. */
function holds(written: string, mark: string): boolean {
  return written.replace(/\\[^]/g, ' ').includes(mark) || /(?<!\\)(?:\\\\)*\\$/.test(written);
}

/** These two end at the first pair of their mark, even in code or after a backslash. */
function enclosed(inner: string, mark: '~' | '|'): string {
  const parted = inner.replace(new RegExp(`[${mark}](?=[${mark}]|$)`, 'g'), mark + GAP);
  return mark + mark + parted + mark + mark;
}

function code(text: string): string {
  if (!text.includes('`')) return `\`${text}\``;
  return `\`\`${text.replace(/`(?=`)/g, `\`${GAP}`).replace(/^(?=`)|(?<=`)$/g, ' ')}\`\``;
}

function percentEncoded(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}
