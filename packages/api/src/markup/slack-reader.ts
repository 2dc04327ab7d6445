import { marked } from '../formatted/builder.js';
import { joinFormatted, replaceFormatted } from '../formatted/edit.js';
import { asFormatted, type Formatted, isLanguage } from '../formatted/formatted.js';
import { readDiscord } from './discord-reader.js';
import { emojiNamed } from './emoji.js';
import { contentOfTag, linkTo, readMrkdwn, readPlainText, type SlackNames } from './mrkdwn.js';
import { timeOf } from './time.js';

/** A hook's body may be any JSON, so every field is checked where it is used. */
type Node = Readonly<Record<string, unknown>>;
type Content = string | Formatted;

/** What a part of a message is read with. */
interface Context {
  readonly names: SlackNames | undefined;
  /** Rich text has only the id of a user group, but the summary has its name. */
  readonly groups: ReadonlyMap<string | undefined, string | undefined>;
}

/** Blocks hold blocks, but never this deep. */
const DEEPEST_BLOCK = 10;
/** Where the kinds of block keep their words and their inner blocks, in the order in which those show. */
const PARTS = `hero_image title rich_text_title subtitle label text body description details output
  fields elements child_blocks tasks sources rows items block`.split(/\s+/);
const STYLES = ['bold', 'italic', 'underline', 'strike', 'code'] as const;

/** All words of a message, from its `text`, `blocks` and `attachments`. Beside blocks, `text` is only a summary. */
export function readSlack(message: unknown, names?: SlackNames): Formatted {
  const { text, mrkdwn, blocks, attachments } = nodeOf(message);
  const summary = wordsOf(text);
  const tags = summary.matchAll(/<!subteam\^(\w+)\|@?([^<>]+)>/g);
  const context = { names, groups: new Map(Array.from(tags, ([, id, name]) => [id, name])) };
  let body = joined(listOf(blocks).map((block) => blockOf(block, context)));
  if (body.text === '') body = mrkdwn === false ? readPlainText(summary) : readMrkdwn(summary, names);
  return joined([body, ...nodesOf(attachments).map((card) => cardOf(card, context))]);
}

/** The ids of the people and channels whose names `readSlack` will ask for. */
export function slackIdsIn(message: unknown): string[] {
  const ids = new Set<string>();
  const note = (id: string): undefined => void ids.add(id);
  readSlack(message, { network: 'slack', user: note, channel: note });
  return [...ids];
}

/** What Slack calls an attachment: an app's box of text, a forwarded message, or a link's preview, which is left out. */
function cardOf(card: Node, context: Context): Content {
  const isForward = card.is_share === true;
  if (!isForward && (card.from_url ?? card.is_app_unfurl)) return '';
  const read = (text: unknown): Formatted => readMrkdwn(wordsOf(text), context.names);
  const fields = nodesOf(card.fields).filter(({ value }) => wordsOf(value) !== '');
  const blocks = joined(listOf(card.blocks).map((block) => blockOf(block, context)));
  const words = joined([
    read(card.pretext),
    linkTo(wordsOf(card.title_link), read(card.title)),
    // Beside the blocks of a forwarded message, its text is only a summary.
    isForward && blocks.text !== '' ? '' : read(card.text),
    ...fields.map(({ title, value }) => joined([read(title), read(value)], ': ')),
    blocks,
    buttonsOf(card.actions),
    wordsOf(card.image_url),
  ]);
  const body = words.text === '' ? read(card.fallback) : words;
  const author = wordsOf(card.author_name ?? card.author_subname);
  if (!isForward) return joined([author, body, read(card.footer)]);
  return joined([author ? `(forwarded from ${author})` : '(forwarded)', marked(body, { type: 'quote' })]);
}

function blockOf(value: unknown, context: Context, depth = 1): Content {
  if (depth > DEEPEST_BLOCK) return '[…]';
  if (typeof value === 'string') return readMrkdwn(value, context.names);
  const block = nodeOf(value);
  const { type, text, elements, accessory } = block;
  const inner = (part: unknown): Content => blockOf(part, context, depth + 1);
  const each = (parts: unknown): Content[] => listOf(parts).map(inner);
  switch (type) {
    // Common Markdown, which Discord's markup is close to.
    case 'markdown':
      return readDiscord(wordsOf(text));
    case 'mrkdwn':
      return readMrkdwn(wordsOf(text), context.names);
    case 'plain_text':
    case 'raw_text':
      return readPlainText(wordsOf(text));
    case 'header':
      return marked(inner(text), { type: 'bold' });
    case 'rich_text_section':
      return richText(elements, context);
    case 'rich_text_quote':
      return marked(richText(elements, context), { type: 'quote' });
    case 'rich_text_preformatted': {
      const language = wordsOf(block.language);
      return marked(richText(elements, context), { type: 'pre', ...(isLanguage(language) && { language }) });
    }
    case 'rich_text_list':
      return joined(each(elements).map((item, index) => joinFormatted([bulletOf(block, index), item])));
    case 'table':
    case 'data_table': {
      const rows = listOf(block.rows).map((row) => joinFormatted(each(row), ' | '));
      return joined([wordsOf(block.caption), ...rows]);
    }
    case 'context':
      return joined(each(elements), ' ');
    case 'image': {
      const address = wordsOf(block.image_url ?? nodeOf(block.slack_file).url);
      return joined([inner(block.title), wordsOf(block.alt_text), address], ' ');
    }
    case 'actions':
      return buttonsOf(elements);
    case 'divider':
      return '';
  }
  // A section, or one of the dozens of other kinds, which keep their words under the same few keys.
  const words = joined([
    ...each(PARTS.flatMap((key) => block[key]).filter(Boolean)),
    nodeOf(accessory).type === 'image' ? inner(accessory) : buttonsOf([accessory]),
    buttonsOf(block.actions),
    wordsOf(block.title_url ?? block.video_url ?? block.url),
  ]);
  return words.text !== '' || ['', 'section', 'rich_text'].includes(wordsOf(type))
    ? words
    : `[${wordsOf(type)}]`;
}

/** A button that only calls its app does nothing elsewhere, and is left out. */
function buttonsOf(buttons: unknown): Formatted {
  const linked = nodesOf(buttons).filter(({ url }) => wordsOf(url) !== '');
  const links = linked.map(({ url, text }) => linkTo(wordsOf(url), wordsOf(nodeOf(text).text ?? text)));
  return joined(links, ' ');
}

function richText(elements: unknown, context: Context): Formatted {
  const parts = nodesOf(elements).map((element) => {
    const styles = STYLES.filter((type) => nodeOf(element.style)[type] === true);
    return marked(elementOf(element, context), ...styles.map((type) => ({ type })));
  });
  // Slack ends a section with a line break where a block follows it.
  return replaceFormatted(joinFormatted(parts), /\n$/g, '');
}

function elementOf(element: Node, { names, groups }: Context): Content {
  const field = (name: string): string => wordsOf(element[name]);
  switch (element.type) {
    case 'text':
      return field('text');
    case 'link':
      return linkTo(field('url'), field('text'));
    case 'user':
      return contentOfTag(`@${field('user_id')}`, '', names);
    case 'channel':
      return contentOfTag(`#${field('channel_id')}`, '', names);
    case 'usergroup':
      return `@${groups.get(field('usergroup_id')) ?? field('usergroup_id')}`;
    case 'broadcast':
      return `@${field('range')}`;
    case 'emoji':
      return emojiOf(field('unicode'), field('name'), field('skin_tone'));
    case 'date':
      return field('fallback') || (timeOf(field('timestamp')) ?? '[date]');
    default:
      return linkTo(field('url'), field('text') || field('label') || field('value')) || `[${field('type')}]`;
  }
}

function bulletOf({ style, indent, offset }: Node, index: number): string {
  const margin = '  '.repeat(Math.max(0, Math.min(Number(wordsOf(indent)) || 0, 8)));
  return margin + (style === 'ordered' ? `${(Number(wordsOf(offset)) || 0) + index + 1}. ` : '- ');
}

/** What people type comes with the code points of its emoji. */
function emojiOf(points: string, name: string, tone: string): string {
  if (/^[\da-f]{2,5}(?:-[\da-f]{2,5}){0,15}$/.test(points))
    return String.fromCodePoint(...points.split('-').map((hex) => parseInt(hex, 16)));
  return emojiNamed(`${name}::skin-tone-${tone}`) ?? `:${name}:`;
}

/** Those that are not empty, by default a line each. */
function joined(parts: readonly Content[], separator = '\n'): Formatted {
  const shown = parts.filter((part) => asFormatted(part).text !== '');
  return joinFormatted(shown, separator);
}

function nodeOf(value: unknown): Node {
  return typeof value === 'object' && value !== null ? (value as Node) : {};
}

function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

function nodesOf(value: unknown): Node[] {
  return listOf(value).map(nodeOf);
}

function wordsOf(value: unknown): string {
  return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : '';
}
