import type { Block, Card, Message } from './message.js';

const TAG_OR_EMOJI = /<([^<>|]+)(?:\|([^<>]*))?>|:([\w+-]+):(?::skin-tone-([2-6]):)?|https?:\/\/[^\s<>]+/g;
const ENTITIES: Readonly<Record<string, string>> = { '&lt;': '<', '&gt;': '>', '&amp;': '&' };
/** With its group, `split` keeps the addresses. */
const ADDRESS = /(https?:\/\/[^\s<>]*[^\s<>.,;:!?)'"])/;

/** Slack reads no other character as the start of a mention or a link, and decodes no other. */
export function escape(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** Blocks that show a text as it was typed, with links that can be clicked. */
export function literalBlocks(text: string): Block[] {
  const elements = text
    .split(ADDRESS)
    .map((part, index) => (index % 2 === 0 ? { type: 'text', text: part } : { type: 'link', url: part }))
    .filter((element) => element.text !== '');
  return [{ type: 'rich_text', elements: [{ type: 'rich_text_section', elements }] }];
}

/** All words of a message, still in Slack's markup. Beside an app's blocks, `text` is only a summary. */
export function markupOf({ text, blocks = [], attachments = [] }: Message): string {
  const isTyped = text && blocks.every(({ type }) => type === 'rich_text');
  const body = (isTyped ? text : lines(blocks.map(wordsOfBlock))) || text;
  const cards = attachments.filter(
    (card) => card.is_share === true || !(card.from_url ?? card.is_app_unfurl),
  );
  return lines([body, ...cards.map(wordsOfCard)]);
}

/** The words of a message as plain text. `nameOf` gives the name of a person or a channel by its id. */
export async function plainTextOf(
  message: Message,
  nameOf: (id: string) => Promise<string>,
): Promise<string> {
  const markup = markupOf(message);
  const typed = message.blocks?.find(({ type }) => type === 'rich_text');
  let text = '';
  let end = 0;
  // In one pass, so that neither a name nor what somebody typed is taken for markup.
  for (const { 0: whole, 1: target, 2: label, 3: name, 4: tone, index } of markup.matchAll(TAG_OR_EMOJI)) {
    text += decode(markup.slice(end, index));
    if (target) text += await wordsOfTag(decode(target), decode(label ?? ''), nameOf);
    else if (name && typed) text += typedEmoji(name, tone, typed) ?? whole;
    else if (name && !/\w/.test(markup.charAt(index - 1))) text += (await listedEmoji(name)) ?? whole;
    else text += decode(whole);
    end = index + whole.length;
  }
  return text + decode(markup.slice(end));
}

async function wordsOfTag(
  target: string,
  label: string,
  nameOf: (id: string) => Promise<string>,
): Promise<string> {
  if (/^[@#]/.test(target)) return target.charAt(0) + (label || (await nameOf(target.slice(1))));
  if (/^!(here|channel|everyone)$/.test(target)) return `@${target.slice(1)}`;
  if (target.startsWith('!')) return label || `@${target.replace(/^!(\w+\^)?/, '')}`;
  // Slack makes a link of a bare example.org too, and keeps what was typed as its label.
  if (label === target.replace(/^(https?:\/\/|mailto:|tel:)/, '')) return label;
  return label && label !== target ? `${label} (${target})` : target;
}

/** What people type comes with the code points of its emoji. A workspace's own have none. */
function typedEmoji(name: string, tone: string | undefined, typed: Block): string | undefined {
  const points = emojiIn(typed).find(
    (one) => one.name === name && one.skin_tone?.toString() === tone,
  )?.unicode;
  if (!points || !/^([\da-f]{2,5}(-(?!$)|$))+$/.test(points)) return undefined;
  return String.fromCodePoint(...points.split('-').map((hex) => parseInt(hex, 16)));
}

/** For apps' posts. GitHub's list has most of Slack's names. */
async function listedEmoji(name: string): Promise<string | undefined> {
  const { nameToEmoji } = await import('gemoji');
  return Object.hasOwn(nameToEmoji, name) ? nameToEmoji[name] : undefined;
}

function emojiIn(block: Block): Block[] {
  return block.type === 'emoji' ? [block] : (block.elements ?? []).flatMap(emojiIn);
}

function wordsOfBlock({ type, text, url, name, fields = [], elements = [] }: Block): string {
  if (type === 'actions') return '';
  if (type === 'emoji') return `:${name}:`;
  if (type === 'link') return escape(url ?? '');
  if (typeof text === 'string') return type === 'text' ? escape(text) : text;
  const parts = [...(text ? [text] : []), ...fields, ...elements].map(wordsOfBlock);
  return type === 'rich_text_section' ? parts.join('') : lines(parts);
}

function wordsOfCard({ pretext, title, title_link, text, fields = [], blocks = [], fallback }: Card): string {
  const pairs = fields.map((field) => [field.title, field.value].filter(Boolean).join(': '));
  const link = title_link && escape(title_link);
  return lines([pretext, title, link, text, ...pairs, ...blocks.map(wordsOfBlock)]) || (fallback ?? '');
}

function lines(parts: readonly (string | undefined)[]): string {
  return parts.filter(Boolean).join('\n');
}

function decode(text: string): string {
  return text.replace(/&(lt|gt|amp);/g, (entity) => ENTITIES[entity] ?? entity);
}
