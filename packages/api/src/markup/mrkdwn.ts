import { marked } from '../formatted/builder.js';
import type { Formatted } from '../formatted/formatted.js';
import { showsAddress } from '../formatted/plain.js';
import { EMOJI } from './emoji.js';
import { quotedLines, readByRules, type Rule, styleRule } from './rules.js';

/** Finds the names for the ids in a message. */
export interface SlackNames {
  /** For the spans of mentions. */
  readonly network: string;
  user(id: string): string | undefined;
  channel(id: string): string | undefined;
}

const ENTITIES: Readonly<Record<string, string>> = { '&lt;': '<', '&gt;': '>', '&amp;': '&' };
const ENTITY: Rule = { open: /&(?:lt|gt|amp);/y, content: ({ inner }) => ENTITIES[inner] };
const ADDRESS: Rule = { open: /https?:\/\/[^\s<>]+/y, content: ({ inner }) => decoded(inner) };
const QUOTES = [
  styleRule({ type: 'quote' }, /(?<![^\n])(?:>|&gt;){3} ?([^]*)/y),
  quotedLines('(?:>|&gt;) ?'),
];
const STYLES = [style('bold', '*'), style('italic', '_'), style('strike', '~')];

/** A style stays on its line, and begins and ends at the edge of a word. */
function style(type: 'bold' | 'italic' | 'strike', mark: string): Rule {
  return {
    open: new RegExp(`(?<![\\p{L}\\p{N}\\\\${mark}])[${mark}](?![\\s${mark}])`, 'uy'),
    close: new RegExp(`<[^<>\\n]*>|((?<!\\s)[${mark}](?![\\p{L}\\p{N}])|\\n)`, 'gu'),
    content: ({ match, inner, read }) =>
      match.input[match.index + 1 + inner.length] === mark ? marked(read(inner), { type }) : undefined,
  };
}

/** Reads Slack's markup. Without `names`, as in the body of a hook, nobody is mentioned. */
export function readMrkdwn(text: string, names?: SlackNames): Formatted {
  const tags: Rule = {
    open: /<((?:[@#!]|[a-z][a-z\d+.-]*:)[^<>|]+)(?:\|([^<>]*))?>/iy,
    content: ({ match: [, target = '', label = ''] }) => contentOfTag(decoded(target), decoded(label), names),
  };
  const code = (inner: string, type: 'code' | 'pre'): Formatted | undefined =>
    inner.trim() === '' ? undefined : marked(readByRules(inner, [tags, ENTITY]), { type });
  const codes: Rule[] = [
    { open: /```/y, close: /(```)/g, content: ({ inner }) => code(inner.replace(/^\n|\n$/g, ''), 'pre') },
    { open: /`([^`\n]+)`/y, content: ({ inner }) => code(inner, 'code') },
  ];
  return readByRules(text, [...QUOTES, ...codes, ...STYLES, tags, ADDRESS, ENTITY, EMOJI]);
}

/** Reads text that has no styles, such as a header's. */
export function readPlainText(text: string): Formatted {
  return readByRules(text, [ADDRESS, ENTITY, EMOJI]);
}

/** What `<target|label>` stands for: a person, a channel, a crowd, a date or a link. */
export function contentOfTag(target: string, label: string, names?: SlackNames): string | Formatted {
  const id = target.slice(1);
  if (target.startsWith('#')) return `#${label || (names?.channel(id) ?? id)}`;
  if (target.startsWith('@')) {
    const name = `@${label.replace(/^@/, '') || (names?.user(id) ?? id)}`;
    return names && /^\w{1,64}$/.test(id)
      ? marked(name, { type: 'mention', network: names.network, author: id })
      : name;
  }
  if (/^!(?:here|channel|everyone)$/.test(target)) return `@${id}`;
  if (target.startsWith('!')) return label || `@${id.replace(/^\w+\^/, '')}`;
  return linkTo(target, label);
}

export function linkTo(url: string, label: string | Formatted): string | Formatted {
  const words = typeof label === 'string' ? label : label.text;
  return url === '' || showsAddress(words, url) ? label : marked(label, { type: 'link', url });
}

function decoded(text: string): string {
  return text.replace(/&(?:lt|gt|amp);/g, (entity) => ENTITIES[entity] ?? entity);
}
