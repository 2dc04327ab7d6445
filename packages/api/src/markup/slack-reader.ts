import { marked } from '../formatted/builder.js';
import { joinFormatted, sliceFormatted } from '../formatted/edit.js';
import { asFormatted, type Formatted, isLanguage } from '../formatted/formatted.js';
import { readDiscord } from './discord-reader.js';
import { emojiNamed } from './emoji.js';
import { contentOfTag, linkTo, readMrkdwn, readPlainText, type SlackNames } from './mrkdwn.js';
import { timeOf } from './time.js';

/** A hook's body may be any JSON, so every field is checked where it is used. */
type Node = Readonly<Record<string, unknown>>;
type Content = string | Formatted;

/** Blocks hold blocks, but never this deep. */
const DEEPEST_BLOCK = 10;
/** Where the kinds of block keep their words and their inner blocks, in the order in which those show. */
const PARTS = `hero_image title rich_text_title subtitle label text body description details output
  fields elements child_blocks tasks sources rows items block`.split(/\s+/);
const STYLES = ['bold', 'italic', 'underline', 'strike', 'code'] as const;

/** All words of a message, from its `text`, `blocks` and `attachments`. Beside blocks, `text` is only a summary. */
export function readSlack(message: unknown, names?: SlackNames): Formatted {
  const { text, mrkdwn, blocks, attachments } = nodeOf(message);
  const reader = new BlockReader(names, groupsIn(wordsOf(text)));
  const body = reader.lines(blocks, 0);
  const summary = (): Formatted =>
    mrkdwn === false ? readPlainText(wordsOf(text)) : readMrkdwn(wordsOf(text), names);
  const cards = listOf(attachments)
    .map(nodeOf)
    .filter((card) => !isPreview(card));
  return lines([body.text === '' ? summary() : body, ...cards.map((card) => reader.card(card))]);
}

/** The ids of the people and channels whose names `readSlack` will ask for. */
export function slackIdsIn(message: unknown): string[] {
  const ids = new Set<string>();
  const note = (id: string): undefined => void ids.add(id);
  readSlack(message, { network: 'slack', user: note, channel: note });
  return [...ids];
}

/** Rich text has only the id of a user group, but the summary has its name. */
function groupsIn(summary: string): Map<string, string> {
  const tags = summary.matchAll(/<!subteam\^(\w+)\|@?([^<>]+)>/g);
  return new Map([...tags].map(([, id = '', name = '']) => [id, name]));
}

function isPreview({ is_share, from_url, is_app_unfurl }: Node): boolean {
  return is_share !== true && Boolean(from_url ?? is_app_unfurl);
}

class BlockReader {
  readonly #names: SlackNames | undefined;
  readonly #groups: ReadonlyMap<string, string>;

  constructor(names: SlackNames | undefined, groups: ReadonlyMap<string, string>) {
    this.#names = names;
    this.#groups = groups;
  }

  /** What Slack calls an attachment: an app's box of text, or a forwarded message. */
  card(card: Node): Formatted {
    const read = (text: unknown): Formatted => readMrkdwn(wordsOf(text), this.#names);
    const fields = listOf(card.fields)
      .map(nodeOf)
      .filter(({ value }) => wordsOf(value) !== '')
      .map(({ title, value }) => joined([read(title), read(value)], ': '));
    const title = linkTo(wordsOf(card.title_link), read(card.title));
    const blocks = this.lines(card.blocks, 0);
    const words = lines([
      read(card.pretext),
      title,
      // Beside the blocks of a forwarded message, its text is only a summary.
      card.is_share === true && blocks.text !== '' ? '' : read(card.text),
      ...fields,
      blocks,
      this.#buttons(card.actions),
      wordsOf(card.image_url),
    ]);
    const body = words.text === '' ? read(card.fallback) : words;
    const author = wordsOf(card.author_name ?? card.author_subname);
    if (card.is_share !== true) return lines([author, body, read(card.footer)]);
    return lines([author ? `(forwarded from ${author})` : '(forwarded)', marked(body, { type: 'quote' })]);
  }

  lines(blocks: unknown, depth: number): Formatted {
    return lines(this.#each(blocks, depth));
  }

  #each(blocks: unknown, depth: number): Content[] {
    return listOf(blocks).map((block) => this.#block(block, depth + 1));
  }

  #block(value: unknown, depth: number): Content {
    if (depth > DEEPEST_BLOCK) return '[…]';
    if (typeof value === 'string') return readMrkdwn(value, this.#names);
    const block = nodeOf(value);
    const { type, text, elements, language } = block;
    const inline = (): Formatted =>
      withoutLastBreak(joinFormatted(listOf(elements).map((one) => this.#inline(nodeOf(one)))));
    switch (type) {
      // Common Markdown, which Discord's markup is close to.
      case 'markdown':
        return readDiscord(wordsOf(text));
      case 'mrkdwn':
        return readMrkdwn(wordsOf(text), this.#names);
      case 'plain_text':
      case 'raw_text':
        return readPlainText(wordsOf(text));
      case 'header':
        return marked(this.#block(text, depth + 1), { type: 'bold' });
      case 'rich_text_section':
        return inline();
      case 'rich_text_quote':
        return marked(inline(), { type: 'quote' });
      case 'rich_text_preformatted':
        return marked(inline(), {
          type: 'pre',
          ...(isLanguage(wordsOf(language)) && { language: wordsOf(language) }),
        });
      case 'rich_text_list':
        return lines(
          this.#each(elements, depth).map((item, index) => joinFormatted([bulletOf(block, index), item])),
        );
      case 'table':
      case 'data_table':
        return lines([
          wordsOf(block.caption),
          ...listOf(block.rows).map((row) => joinFormatted(this.#each(row, depth), ' | ')),
        ]);
      case 'context':
        return joined(this.#each(elements, depth), ' ');
      case 'image':
        return joined(
          [
            this.#block(block.title, depth + 1),
            wordsOf(block.alt_text),
            wordsOf(block.image_url ?? nodeOf(block.slack_file).url),
          ],
          ' ',
        );
      // A button that only calls its app does nothing elsewhere.
      case 'actions':
        return this.#buttons(elements);
      case 'divider':
        return '';
      default:
        return this.#other(block, depth);
    }
  }

  /** A section, or one of the dozens of other kinds, which keep their words under the same few keys. */
  #other(block: Node, depth: number): Content {
    const { type, accessory } = block;
    const parts = PARTS.flatMap((key) => block[key]).filter(Boolean);
    const extra =
      nodeOf(accessory).type === 'image'
        ? this.#block(accessory, depth + 1)
        : this.#button(nodeOf(accessory));
    const words = lines([
      this.lines(parts, depth),
      extra,
      this.#buttons(block.actions),
      wordsOf(block.title_url ?? block.video_url ?? block.url),
    ]);
    const isEmpty = type === 'section' || type === 'rich_text' || wordsOf(type) === '';
    return words.text !== '' || isEmpty ? words : `[${wordsOf(type)}]`;
  }

  #buttons(buttons: unknown): Formatted {
    return joined(
      listOf(buttons).map((one) => this.#button(nodeOf(one))),
      ' ',
    );
  }

  #button({ url, text }: Node): Content {
    return wordsOf(url) && linkTo(wordsOf(url), wordsOf(nodeOf(text).text ?? text));
  }

  #inline(element: Node): Formatted {
    const style = nodeOf(element.style);
    return marked(
      this.#unstyled(element),
      ...STYLES.filter((type) => style[type] === true).map((type) => ({ type })),
    );
  }

  #unstyled(element: Node): Content {
    const field = (name: string): string => wordsOf(element[name]);
    switch (element.type) {
      case 'text':
        return field('text');
      case 'link':
        return linkTo(field('url'), field('text'));
      case 'user':
        return contentOfTag(`@${field('user_id')}`, '', this.#names);
      case 'channel':
        return contentOfTag(`#${field('channel_id')}`, '', this.#names);
      case 'usergroup':
        return `@${this.#groups.get(field('usergroup_id')) ?? field('usergroup_id')}`;
      case 'broadcast':
        return `@${field('range')}`;
      case 'emoji':
        return (
          emojiOf(field('unicode')) ??
          emojiNamed(`${field('name')}::skin-tone-${field('skin_tone')}`) ??
          `:${field('name')}:`
        );
      case 'date':
        return field('fallback') || (timeOf(field('timestamp')) ?? '[date]');
      default:
        return (
          linkTo(field('url'), field('text') || field('label') || field('value')) || `[${field('type')}]`
        );
    }
  }
}

function bulletOf({ style, indent, offset }: Node, index: number): string {
  const margin = '  '.repeat(Math.max(0, Math.min(Number(wordsOf(indent)) || 0, 8)));
  return margin + (style === 'ordered' ? `${(Number(wordsOf(offset)) || 0) + index + 1}. ` : '- ');
}

/** What people type comes with the code points of its emoji. */
function emojiOf(points: string): string | undefined {
  if (!/^[\da-f]{2,5}(?:-[\da-f]{2,5}){0,15}$/.test(points)) return undefined;
  return String.fromCodePoint(...points.split('-').map((hex) => parseInt(hex, 16)));
}

/** Slack ends a section with a line break where a block follows it. */
function withoutLastBreak(formatted: Formatted): Formatted {
  return formatted.text.endsWith('\n') ? sliceFormatted(formatted, 0, formatted.text.length - 1) : formatted;
}

function lines(parts: readonly Content[]): Formatted {
  return joined(parts, '\n');
}

function joined(parts: readonly Content[], separator: string): Formatted {
  return joinFormatted(
    parts.filter((part) => asFormatted(part).text !== ''),
    separator,
  );
}

function nodeOf(value: unknown): Node {
  return typeof value === 'object' && value !== null ? (value as Node) : {};
}

function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

function wordsOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
    ? String(value)
    : '';
}
