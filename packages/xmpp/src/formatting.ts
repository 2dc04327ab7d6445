import {
  aroundWords,
  asFormatted,
  cleanFormatted,
  concealed,
  eachLine,
  type Formatted,
  isLanguage,
  joinFormatted,
  keepOnly,
  marked,
  onOwnLines,
  plainOf,
  render,
  type RenderTable,
  type Span,
  SPAN_TYPES,
} from '@chat/api';
import { readByRules, type Rule } from '@chat/api/markup';

export const XMPP_SPANS = SPAN_TYPES.filter((type) => type !== 'underline' && type !== 'link');

/** A body, with what the elements beside it say of its formatting. */
export interface StyledBody {
  readonly body: string;
  /** XEP-0393's `<unstyled/>`: the body's marks are only text. */
  readonly unstyled?: boolean | undefined;
  /** The hint of XEP-0382's `<spoiler/>`, which hides the whole body. It may be empty. */
  readonly spoiler?: string | undefined;
}

/** For XEP-0372, in code points of the body. */
export interface Mention {
  readonly author: string;
  readonly begin: number;
  readonly end: number;
}

const DEEPEST_QUOTE = 5;
const FENCE = '```';
const HINT_CHARACTERS = 200;
/** Stands around each mention while a body is written. A clean text never has it. */
const PIN = '\0';
/** Has no width, and keeps a line of code from being read as the end of its block. */
const GAP = '\u200b';

/** A style begins after white space or another opening mark, ends at the nearest mark after a word, and is not empty. */
function style(type: 'bold' | 'italic' | 'strike' | 'code', mark: string): Rule {
  return {
    open: new RegExp(`(?<!\\S)[${mark}](?![\\s${mark}])`, 'y'),
    close: new RegExp(`(?<!\\s)([${mark}])`, 'g'),
    content: ({ inner, read }) => marked(type === 'code' ? inner : read(inner), { type }),
  };
}

const STYLES = [style('bold', '*'), style('italic', '_'), style('strike', '~'), style('code', '`')];
/** Clients show the marks, so `_private_name` is whole there, if partly italic. Here it would lose its underscores. */
const NAME: Rule = { open: /(?<!\S)_(?=[^_]*_[\p{L}\p{N}])/uy, content: () => '_' };

/** Reads a body by XEP-0393. A spoiler's hint stands before it. */
export function readXmpp({ body, unstyled = false, spoiler }: StyledBody): Formatted {
  const content = unstyled ? asFormatted(body) : readBlocks(body.split('\n'), [NAME, ...STYLES]);
  if (spoiler === undefined) return content;
  const hidden = marked(content, { type: 'spoiler' });
  return spoiler.trim() === '' ? hidden : joinFormatted([spoiler.trim(), hidden], ' ');
}

function readBlocks(lines: readonly string[], rules: readonly Rule[], depth = 0): Formatted {
  const blocks: Formatted[] = [];
  for (let at = 0; at < lines.length;) {
    const line = lines[at] ?? '';
    let end = at + 1;
    if (line.startsWith(FENCE) && end < lines.length) {
      while (end < lines.length && lines[end] !== FENCE) end++;
      // XEP-0393 ignores the rest of the first line. By custom it names the language; other words are kept.
      const rest = line.slice(FENCE.length).trim();
      const code = lines.slice(at + 1, end++);
      const hasLanguage = isLanguage(rest) && code.some((each) => each.trim() !== '');
      if (rest !== '' && !hasLanguage) code.unshift(rest);
      blocks.push(marked(code.join('\n'), { type: 'pre', ...(hasLanguage && { language: rest }) }));
    } else if (line.startsWith('>') && depth < DEEPEST_QUOTE) {
      while (lines[end]?.startsWith('>')) end++;
      const quoted = lines.slice(at, end).map((each) => each.replace(/^>\s?/, ''));
      const inner = readBlocks(quoted, rules, depth + 1);
      const isBare = inner.text.trim() === '';
      blocks.push(isBare ? asFormatted(lines.slice(at, end).join('\n')) : marked(inner, { type: 'quote' }));
    } else blocks.push(readByRules(line, rules));
    at = end;
  }
  return joinFormatted(blocks, '\n');
}

const MARKS: RenderTable['marks'] = {
  bold: aroundWords('*'),
  italic: aroundWords('_'),
  strike: aroundWords('~'),
  code: aroundWords('`'),
  pre: (inner, { language = '' }) => `${FENCE}${language}\n${inner.replace(/^(?=```)/gm, GAP)}\n${FENCE}`,
  quote: eachLine('> '),
  mention: [PIN, PIN],
};

/**
 * Writes a body. No single mark can be escaped, so a text that would be misread goes in its plain form, as unstyled.
 * A spoiler hides the whole body, and keeps its label there for clients that do not know the element.
 */
export function writeXmpp(formatted: Formatted): StyledBody & { unstyled: boolean; mentions: Mention[] } {
  const clean = cleanFormatted(formatted);
  const shown = XMPP_SPANS.filter((type) => type !== 'spoiler');
  const lined = onOwnLines(keepOnly(clean, shown), ['pre']);
  const styled = keepOnly(lined, (span, text, around) => canSay(span, text, around, lined.text));
  const written = render(styled, { marks: MARKS });
  const read = readBlocks(written.replaceAll(PIN, '').split('\n'), STYLES);
  const unstyled = read.text.replaceAll(GAP, '') !== styled.text.replaceAll(GAP, '');
  const pinned = unstyled
    ? render(keepOnly(clean, staysUnstyled), { marks: MARKS, blocks: ['pre'] })
    : written;
  const hint = clean.spans.some(({ type }) => type === 'spoiler') && Array.from(plainOf(concealed(clean)));
  const spoiler = hint && { spoiler: hint.slice(0, HINT_CHARACTERS).join('') };
  return {
    body: pinned.replaceAll(PIN, ''),
    unstyled,
    mentions: mentionsIn(pinned, styled.spans),
    ...spoiler,
  };
}

/** Without its fences, a line of code could pass for somebody else's line. */
function staysUnstyled({ type }: Span, _text: string, around: readonly Span[]): boolean {
  return type === 'mention' || (type === 'pre' && around.length === 0);
}

function canSay({ type, start, end }: Span, text: string, around: readonly Span[], whole: string): boolean {
  if (type === 'quote' || type === 'mention') return true;
  if (type === 'pre') return around.every((outer) => outer.type === 'quote');
  if (type === 'italic' && /\S[\p{L}\p{N}]/u.test(whole.slice(end - 1, end + 1))) return false;
  const beginsWord = /\s/.test(whole[start - 1] ?? ' ') || /^\s/.test(text);
  return beginsWord && !(type === 'code' && text.includes('`'));
}

function mentionsIn(pinned: string, spans: readonly Span[]): Mention[] {
  let at = 0;
  const edges = pinned.split(PIN).map((part) => (at += Array.from(part).length));
  return spans
    .filter((span) => span.type === 'mention')
    .map(({ author }, index) => ({ author, begin: edges[2 * index] ?? 0, end: edges[2 * index + 1] ?? 0 }));
}
