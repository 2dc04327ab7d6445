import { asFormatted, type Formatted } from '@chat/api';
import { markdownReader } from '@chat/api/markup';
import MarkdownIt from 'markdown-it';

/** An address ends at a space, at the mark of a spoiler or a strike, and before marks that close an emphasis. */
const PAST_ADDRESS = /(?:\s|\|\||~~|[*_]{1,6}\p{P}{0,3}(?:\s|\|\||$))[^]*/u;
/** Marks that are part of a formula, a name or a command: `2*3*4`, `2**8`, `__init__`, `\` at a line's end. */
const NO_MARK = /(?<=[a-z\d])\*(?=[a-z\d])|(?<=\d)\*\*(?=\d)|__\w{1,64}__|\\(?=\n)/iy;
const LANGUAGE = /^\s*[\w+#.-]*\s*$/;

// Addresses are found first, or `https://host/__init__.py` would lose its underscores.
const parser = new MarkdownIt({ linkify: true });
const matchAtStart = parser.linkify.matchAtStart.bind(parser.linkify);
parser.linkify.matchAtStart = (text) => matchAtStart(text.slice(0, 2_048).replace(PAST_ADDRESS, ''));
parser.core.ruler.disable('linkify');
// Or an address with an ä would differ from its label, and plain text would have both.
parser.normalizeLink = (address) => address.replace(/\s/g, encodeURIComponent);
parser.normalizeLinkText = (address) => address;

// These would renumber a list, swallow `[1]: address` and lines of `=` or `*`, and take the indent off a line.
parser.disable(['list', 'reference', 'lheading', 'hr', 'newline']);
parser.inline.ruler.before('escape', 'no_mark', (state, isSilent) => {
  NO_MARK.lastIndex = state.pos;
  const [text = ''] = NO_MARK.exec(state.src.slice(0, state.posMax)) ?? [];
  if (!isSilent) state.pending += text;
  state.pos += text.length;
  return text !== '';
});
// Or the answer under a quotation would be part of it.
parser.block.ruler.push(
  'quote_end',
  ({ parentType }, _, __, isAsked) => isAsked && parentType === 'blockquote',
  {
    alt: ['blockquote'],
  },
);
// People start and end code on the lines of its fences.
parser.core.ruler.push('tight_fences', ({ tokens }) => {
  for (const token of tokens.filter(({ type }) => type === 'fence')) {
    if (!LANGUAGE.test(token.info)) [token.content, token.info] = [`${token.info}\n${token.content}`, ''];
    if (token.content.endsWith(token.markup)) token.content = token.content.slice(0, -token.markup.length);
  }
});
const read = markdownReader(parser);

/** Reads Markdown as people type it in a chat. A text of nothing but marks stays as it is. */
export function readMarkdown(typed: string): Formatted {
  const formatted = read(typed);
  return formatted.text ? formatted : asFormatted(typed.trim());
}
