import {
  aroundWords,
  asFormatted,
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
/** What the web app makes a link of, with any backslash in it. */
const ADDRESS =
  /(?<![a-z\d])(?:(?:https?|ftp):\/\/|www\.)(?:[^\s<>`()␤“”«»、。，！？（）]|\([^\s<>`()␤]*\))+(?<![.,:;!?*~"'\]\\])/;
/** The start of one that the server takes for an address too. It looks for mentions in all else. */
const KNOWN_HOST = /^[a-z]+:\/\/[\p{L}\d][\p{L}\d.-]*(?:[/:?#]|$)/u;
/** Clients differ in which other signs end an address. */
const BARE = /^(?:\/@(?!all|channel|here)|[\p{L}\w:/?#.,%&=+()-])+(?<!_)$/iu;
/** The web app takes a backslash before only some signs. The others are entities, as is `␤`, its line break. */
const ESCAPED =
  /[`*[\]~|]|\\(?![a-z\d])|(?<![a-z\d])_|_(?![a-z\d])|!$|(?<=\n)[>#+-]|(?<=\n\d{1,9})[.)](?!\S)/;
const ENTITY =
  /\\(?=http|ftp|www)|&(?=#?\w+;)|<(?!\s)|\$(?=[^$\n]+\$)|(?<!\w):(?=[\w+-]+:)|(?<=\n)[ \t\u00a0=]|␤/;
const CALL = /(?<![a-z\d])@(?!\s)|@(?=(?:all|channel|here)(?!\.?[a-z\d]))/;
const SIGNS = new RegExp(`(${ESCAPED.source})|(${ENTITY.source})|${CALL.source}`, 'gi');
const SIGNS_AND_ADDRESSES = new RegExp(`${SIGNS.source}|(${ADDRESS.source})`, 'gi');
/** A code block that is closed, or else its fence and the rest of the text. */
const FENCED = /^( {0,3}(`{3,}(?!.*`)|~{3,}(?!~)))(?:.*\n(?:[^]*?\n)?? {0,3}\2[`~]* *$|([^]*))/gm;

// With `linkify`, the marks in a bare address are left alone.
const parser = new MarkdownIt({ linkify: true });
parser.normalizeLink = parser.normalizeLinkText = (address) => address;
// To the web app, `[todo]: fix` is a line of text, and defines no link.
parser.validateLink = (address) => /^(?:\w*:|[/#])./.test(address);
const read = markdownReader(parser, { hasSpoilers: false });

/** Reads a post's Markdown, and the names of emoji in it. */
export function readMarkdown(source: string): Formatted {
  // The web app shows the words behind a fence that is never closed. They are no language.
  const parsed = read(
    source.replace(FENCED, (block, fence: string, _, rest?: string) =>
      rest && /^.*\S/.test(rest) ? `${fence}\n${rest}` : block,
    ),
  );
  // It also shows a lone `+` or `>` as it is.
  if (parsed.text === '' || source.length === 1) return asFormatted(source.trim());
  const words = keepOnly(parsed, (span, text) => span.type !== 'link' || !showsAddress(text, span.url));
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
      escape: (run) => (run.around.some(isCode) ? run.text : starless(escaped(run, text, starts), run)),
      marks: {
        bold: style('**'),
        italic: style('*'),
        strike: style('~~'),
        code: (inner, { end }) => inner.replace(/[^\n]+/g, code) + gapAt(end),
        pre: (inner, { language = '' }) =>
          [fenceFor(inner, 3) + language, inner, fenceFor(inner, 3)].join('\n'),
        // Without an empty line, the next one would belong to it.
        quote: (inner) => `${eachLine('> ')(inner)}\n`,
        link: (inner, { url }) => link(inner, url),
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
  const label = text.slice(start, end);
  if (type === 'code') {
    // The server reads an address up to the next space. It would miss that code begins there, and find mentions in it.
    const word = text.lastIndexOf(' ', start - 1) + 1;
    const followsLink = spans.some(
      (other) => other.type === 'link' && other.end >= word && other.end <= start,
    );
    return !followsLink && !/:\/\/|www/i.test(text.slice(word, start)) && !label.includes('␤');
  }
  // With `]:`, a line would be the definition of a link, and not show.
  if (span.type === 'link' && (/\n|\]:/.test(label) || showsAddress(label, span.url))) return false;
  return !spans.some((other) => other.type === 'pre' && other.start < end && other.end > start);
}

/** A run of the `whole` text, in which marks open at `starts`. */
function escaped({ text, start, around }: Run, whole: string, starts: ReadonlySet<number>): string {
  const before = start === 0 || whole[start - 1] === '\n' ? '\n' : ' ';
  const after = starts.has(start + text.length) ? '' : ' ';
  const run = before + text;
  if (around.some(({ type }) => type === 'link')) return labelOf(run).slice(1);
  const written = run.replace(
    SIGNS_AND_ADDRESSES,
    (found, sign?: string, entity?: string, address?: string, at = 0) => {
      if (!address) return escapedSign(found, sign, entity);
      // A bare address would swallow a mark behind it.
      const isLast = around.length === 0 && /^[.,:?)]*\s/.test(run.slice(Number(at) + found.length) + after);
      return writtenAddress(address, isLast);
    },
  );
  return written.slice(1);
}

/** The web app ends italics at the next star, even behind a backslash. */
function starless(written: string, { around }: Run): string {
  if (!around.some(({ type }) => type === 'italic')) return written;
  return written.replace(/\\./g, (escape) => (escape === '\\*' ? '&#42;' : escape));
}

function escapedSign(found: string, sign?: string, entity?: string): string {
  if (sign) return `\\${sign}`;
  return entity ? `&#${entity.charCodeAt(0)};` : found + GAP;
}

/** In a link's label, an address is only text. */
function labelOf(text: string): string {
  return text.replaceAll('://', `${GAP}://`).replace(SIGNS, escapedSign);
}

function writtenAddress(address: string, mayBeBare: boolean): string {
  const isKnown = KNOWN_HOST.test(address);
  if (mayBeBare && BARE.test(address) && (isKnown || !/[@&]/.test(address))) return address;
  // Between these brackets, the web app takes anything with an `@` for an e-mail address.
  if (isKnown && !address.includes('@')) return `<${address}>`;
  return GAP + link(labelOf(address), address.replace(/^www/i, 'http://$&'));
}

function link(label: string, url: string): string {
  return `[${label}](${url.replace(/[()<>\\`\s␤]|(?<![a-z\d])@|&(?=#?\w+;)/gi, percentEncoded)})`;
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
