import {
  aroundWords,
  eachLine,
  type Formatted,
  isCode,
  keepOnly,
  onOwnLines,
  render,
  replaceFormatted,
  type Run,
  showsAddress,
  type Span,
  type SpanType,
} from '@chat/api';
import { markdownReader } from '@chat/api/markup';
import MarkdownIt from 'markdown-it';
import { emojiOf } from './emoji.js';

export const SPANS: readonly SpanType[] = [
  'bold',
  'italic',
  'strike',
  'code',
  'pre',
  'quote',
  'link',
  'mention',
];

/** Has no width. It parts marks from each other and from punctuation, and an `@` from the name that it would call. */
const GAP = '\u200b';
/** Only one that the server takes for an address too, as it looks for mentions in all else. */
const ADDRESS =
  /(?<![a-z\d])https?:\/\/[a-z\d][a-z\d.-]*(?<![.-])(?![.-]*[\w@])(?:[/:?#](?:[^\s<>`()]|\([^\s<>`()]*\))*(?<![.,:;!?*~"'\]\\]))?/;
/** The web app takes a backslash before only some signs. The others are written as entities. */
const ESCAPED =
  /[`*[\]~|]|\\(?![a-z\d])|\\(?=http)|(?<![a-z\d])_|_(?![a-z\d])|!$|(?<=\n)[>#+-]|(?<=\n\d{1,9})[.)](?!\S)/;
const ENTITY = /&(?=#?\w+;)|<(?!\s)|\$(?=[^$\n]+\$)|(?<!\w):(?=[\w+-]+:)|(?<=\n)[ \t=]/;
const CALL = /(?<![a-z\d])@(?!\s)|@(?=(?:all|channel|here)(?!\.?[a-z\d]))/;
const SPECIAL = new RegExp(`(${ADDRESS.source})|(${ESCAPED.source})|(${ENTITY.source})|${CALL.source}`, 'gi');

// With `linkify`, the marks in a bare address are left alone.
const parser = new MarkdownIt({ linkify: true });
parser.normalizeLink = parser.normalizeLinkText = (address) => address;
const read = markdownReader(parser, { hasSpoilers: false });

/** Reads a post's Markdown, and the names of emoji in it. */
export function readMarkdown(source: string): Formatted {
  const words = keepOnly(read(source), (span, text) => span.type !== 'link' || !showsAddress(text, span.url));
  const code = words.spans.filter(isCode);
  return replaceFormatted(
    words,
    /https?:\/\/\S+|(?<!\w):([\w+-]+):(?!\w)/g,
    ({ 0: found, 1: name, index }) =>
      !name || code.some(({ start, end }) => start <= index && index < end) ? found : emojiOf(name),
  );
}

/** A text in Markdown that the web app, the mobile apps and the server read alike. It calls only whom `handleOf` names. */
export function writeMarkdown(
  formatted: Formatted,
  handleOf: (author: string) => string | undefined,
): string {
  const lined = onOwnLines(formatted, ['quote']);
  const kept = keepOnly(lined, (span) => canSay(span, lined));
  const { text, spans } = onOwnLines(kept, ['pre']);
  const starts = new Set(spans.map(({ start }) => start));
  const gapAt = (at: number): string => (starts.has(at) ? GAP : '');
  const style = (mark: string) => (inner: string, span: Span) =>
    aroundWords(mark)(
      inner.replace(/(?=[^\s\p{L}\p{N}])(?<=^\s*)|(?<=[^\s\p{L}\p{N}])(?=[^\S\n]*$)/gmu, GAP),
    ) + gapAt(span.end);

  return render(
    { text, spans },
    {
      escape: (run) => (run.around.some(isCode) ? run.text : escaped(run, text, starts)),
      marks: {
        bold: style('**'),
        italic: style('*'),
        strike: style('~~'),
        code: (inner, { end }) => inner.replace(/[^\n]+/g, code) + gapAt(end),
        pre: (inner, { language = '' }) =>
          [fenceFor(inner, 3) + language, inner, fenceFor(inner, 3)].join('\n'),
        // Without an empty line, the next one would belong to it.
        quote: (inner) => `${eachLine('> ')(inner)}\n`,
        link: (inner, { url }) => `[${inner}](${url.replace(/[()<>\\`\s]|(?<!\w)@/g, percentEncoded)})`,
        mention(inner, { author }) {
          const handle = handleOf(author);
          // An account may be called `here`.
          return handle && !/^(all|channel|here)[._-]*$/.test(handle) ? `@${handle}` : inner;
        },
      },
    },
  );
}

function canSay(span: Span, { text, spans }: Formatted): boolean {
  const { type, start, end } = span;
  if (type === 'quote' || type === 'pre') return true;
  // The server reads an address up to the next space. It would miss that code begins there, and find mentions in it.
  if (type === 'code') return !/:\/\/|www/i.test(text.slice(text.lastIndexOf(' ', start - 1) + 1, start));
  const label = text.slice(start, end);
  // With `]:`, a line would be the definition of a link, and not show.
  if (span.type === 'link' && (/\n|\]:/.test(label) || showsAddress(label, span.url))) return false;
  return !spans.some((other) => other.type === 'pre' && other.start < end && other.end > start);
}

/** A run of the `whole` text, in which marks open at `starts`. */
function escaped({ text, start, around }: Run, whole: string, starts: ReadonlySet<number>): string {
  const before = start === 0 || whole[start - 1] === '\n' ? '\n' : ' ';
  const after = starts.has(start + text.length) ? '' : ' ';
  // In a link's label, an address is only text.
  const run =
    before + (around.some(({ type }) => type === 'link') ? text.replaceAll('://', `${GAP}://`) : text);
  const written = run.replace(SPECIAL, (found, address?: string, sign?: string, entity?: string, at = 0) => {
    if (sign) return `\\${sign}`;
    if (entity) return `&#${entity.charCodeAt(0)};`;
    if (!address) return found + GAP;
    // A bare address would swallow a mark behind it, and clients differ in which rare signs end one.
    const isLast = around.length === 0 && /^[.,:?)]*\s/.test(run.slice(Number(at) + found.length) + after);
    return isLast && /^(?:\/@|[\p{L}\w:/?#.,%&=+()-])+(?<!_)$/u.test(address) ? address : `<${address}>`;
  });
  return written.slice(1);
}

function code(line: string): string {
  const [fence, pad] = [fenceFor(line, 1), /^`|`$/.test(line) ? ' ' : ''];
  return fence + pad + line + pad + fence;
}

function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

function percentEncoded(sign: string): string {
  return Buffer.from(sign).toString('hex').toUpperCase().replace(/../g, '%$&');
}
