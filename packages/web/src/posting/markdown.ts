import { markdownReader } from '@chat/api/markup';
import MarkdownIt from 'markdown-it';

/** An address ends at a space, at the mark of a spoiler or a strike, and before marks that close an emphasis. */
const PAST_ADDRESS = /(?:\s|\|\||~~|[*_]{1,6}\p{P}{0,3}(?:\s|\|\||$))[^]*/u;

// Addresses are found first, or `https://host/__init__.py` would lose its underscores.
const parser = new MarkdownIt({ linkify: true });
const matchAtStart = parser.linkify.matchAtStart.bind(parser.linkify);
parser.linkify.matchAtStart = (text) => matchAtStart(text.slice(0, 2_048).replace(PAST_ADDRESS, ''));
parser.core.ruler.disable('linkify');
// Or an address with an ä would differ from its label, and plain text would have both.
parser.normalizeLink = (address) => address.replace(/\s/g, encodeURIComponent);
parser.normalizeLinkText = (address) => address;

/** Reads Markdown as people type it in a chat. */
export const readMarkdown = markdownReader(parser);
