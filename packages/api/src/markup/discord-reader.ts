import { marked } from '../formatted/builder.js';
import { type Formatted, isLanguage } from '../formatted/formatted.js';
import { EMOJI } from './emoji.js';
import { quotedLines, readByRules, type Rule, styleRule } from './rules.js';
import { timeOf } from './time.js';

/** Finds the names for the ids in a text. */
export interface DiscordNames {
  /** For the spans of mentions. */
  readonly network: string;
  user(id: string): string | undefined;
  role(id: string): string | undefined;
  channel(id: string): string | undefined;
}

/** Discord publishes no grammar. These follow its client as `discord-markdown-parser` models it. */
const RULES: readonly Rule[] = [
  { open: /¯\\_\(ツ\)_\/¯|https?:\/\/[^\s<]*[^\s<.,:;"')\]]/y, content: ({ inner }) => inner },
  { open: /\\([^\w\s]|_)/y, content: ({ inner }) => inner },
  styleRule({ type: 'quote' }, /(?<![^\n]) *>>> ([^]*)/y),
  quotedLines(' *> '),
  // A heading's text is left to the other rules, as a spoiler that begins in it may end on a later line.
  styleRule({ type: 'bold' }, /(?<![^\n])#{1,3} +((?:(?!\|\||```)[^\n])+)/y),
  { open: /(?<![^\n])-# +/y, content: () => '' },
  { open: /```/y, close: /(```)/g, content: ({ inner }) => codeBlock(inner) },
  { open: /``(?!`)/y, close: /(?<!`)(``)(?!`)/g, content: ({ inner }) => code(inner) },
  { open: /`(?!`)/y, close: /(?<!`)(`)(?!`)/g, content: ({ inner }) => code(inner) },
  styleRule({ type: 'spoiler' }, /\|\|/y, /(\|\|)/g),
  styleRule({ type: 'strike' }, /~~/y, /(~~)/g),
  // `***a** b*` is italic around bold, and `***a* b**` the other way round.
  styleRule({ type: 'italic' }, /\*(?=\*\*[^*]+\*\*(?!\*))/y, /\\[^]|\*\*|(\*)/g),
  styleRule({ type: 'bold' }, /\*\*/y, /\\[^]|(\*\*)(?!\*)/g),
  styleRule({ type: 'underline' }, /__/y, /\\[^]|(__)(?!_)/g),
  {
    open: /\*(?=[^\s*])/y,
    close: /\\[^]|\*\*|(\*)/g,
    content: ({ inner, read }) =>
      /\s/.test(inner.slice(-1)) ? undefined : marked(read(inner), { type: 'italic' }),
  },
  styleRule({ type: 'italic' }, /(?<![a-zA-Z\d])_(?!_)/y, /\\[^]|__|(_)(?!\w)/g),
  {
    open: /\[((?:\\[^]|[^[\]\\]|\[[^[\]\\]*\]){1,1000})\]\(<?(https?:\/\/(?:[^\s<>()]|\([^\s<>()]*\))+)>?(?: "[^"\n]*")?\)/y,
    content: ({ match: [, label = '', url = ''], read }) =>
      label === url ? url : marked(read(label), { type: 'link', url }),
  },
  // Only a program's text has `:tada:`. What people type, their client has turned into the emoji.
  EMOJI,
];

/** Reads Discord's markup. Without `names`, as in the body of a hook, nobody is mentioned. */
export function readDiscord(text: string, names?: DiscordNames): Formatted {
  const tags: Rule = { open: /<([^<>\n]+)>/y, content: ({ inner }) => contentOfTag(inner, names) };
  return readByRules(text, [...RULES, tags]);
}

/** A space parts a backtick of the code from those around it. */
function code(text: string): Formatted | undefined {
  return text === '' ? undefined : marked(text.replace(/^ (?=`)|(?<=`) $/g, ''), { type: 'code' });
}

function codeBlock(inner: string): Formatted | undefined {
  const [, word = '', rest = ''] = /^([^\n]*)\n([^]*)$/.exec(inner) ?? [];
  const hasLanguage = isLanguage(word) && rest.trim() !== '';
  const text = (hasLanguage ? rest : inner).replace(/^\n|\n$/g, '');
  return text === '' ? undefined : marked(text, { type: 'pre', ...(hasLanguage && { language: word }) });
}

function contentOfTag(tag: string, names: DiscordNames | undefined): string | Formatted | undefined {
  const [, sign, id = ''] = /^(@[!&]?|#)(\d{1,20})$/.exec(tag) ?? [];
  if (sign === '#') return `#${names?.channel(id) ?? 'unknown-channel'}`;
  if (sign === '@&') return `@${names?.role(id) ?? 'unknown-role'}`;
  if (sign) {
    const name = `@${names?.user(id) ?? 'unknown-user'}`;
    return names ? marked(name, { type: 'mention', network: names.network, author: id }) : name;
  }
  const seconds = /^t:(-?\d{1,11})(?::[a-zA-Z])?$/.exec(tag)?.[1];
  if (seconds) return timeOf(seconds);
  const [, emoji, command, page, link] =
    /^(?:a?(:\w+:)\d+|(\/[^:]+):\d+|id:([a-z-]+)(?::\d+)?|(https?:\/\/\S+))$/.exec(tag) ?? [];
  return emoji ?? command ?? link ?? (page && `#${page}`);
}
