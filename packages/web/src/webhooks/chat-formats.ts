import { setImmediate as nextTurn } from 'node:timers/promises';
import { asFormatted, type Formatted, marked, replaceFormatted } from '@chat/api';
import { linesOf } from '@chat/api/channel';
import { readDiscord, readSlack } from '@chat/api/markup';
import { z } from 'zod';
import { tooLarge } from '../http/refusal.js';
import { type Report, words } from './report.js';

/** Checked before the markup is read. It is twice what a message can hold, to leave room for the JSON around it. */
const MOST_KIB = 128;
/** Slack takes 100 cards or 50 blocks, and Discord 10 embeds of 25 fields. */
const MOST_ITEMS = 250;

/** Some senders write null for a card or a field that they leave out. */
const list = <T>(item: z.ZodType<T>): z.ZodType<T[]> =>
  z.preprocess((given) => {
    const all = [given].flat().filter((each) => typeof each === 'object' && each);
    if (all.length > MOST_ITEMS) throw tooLarge(MOST_ITEMS, 'cards, blocks or fields in a list');
    return all;
  }, z.array(item));

const part = z.object({ name: words, text: words, url: words }).catch({ name: '', text: '', url: '' });

const Embed = z.object({
  author: part,
  title: words,
  url: words,
  description: words,
  fields: list(z.object({ name: words, value: z.union([z.string(), z.number(), z.boolean()]).catch('') })),
  image: part,
  footer: part,
});

/** Slack's `text`, `blocks` and `attachments`, Discord's `content` and `embeds`, and what other senders put beside them. */
const Body = z.object({
  title: words,
  message: words,
  text: words,
  mrkdwn: z.unknown().optional(),
  blocks: list(z.unknown()),
  attachments: list(z.looseObject({})),
  content: words,
  embeds: list(Embed),
});

/** Reads a message that was written for a webhook of Slack or Discord, as those channels read it. */
export async function chatReport(json: unknown): Promise<Report | undefined> {
  const { data: body } = Body.safeParse(json);
  if (!body) return undefined;
  const { title, message, ...markup } = body;
  if (JSON.stringify(markup).length > MOST_KIB * 1024) throw tooLarge(MOST_KIB, 'KiB of text and cards');
  const { text, mrkdwn, blocks, attachments, content, embeds } = markup;
  const [summary, whole] = [readSlack({ text, mrkdwn }), readSlack({ blocks })];
  const cards = await oneByOne(attachments, (card) => inOneLine(readSlack({ attachments: [card] })));
  const slack = [saysMore(summary, whole) ? summary : '', whole, ...cards];
  const said = linesOf([...slack, readDiscord(content), ...(await oneByOne(embeds, embedLine))]);
  // Discord lists the files of its form under the name that Slack has for cards.
  const spoiler = attachments.some((file) => file.is_spoiler === true);
  if (!said.text && !spoiler) return undefined;
  const unlessRepeated = (more: string): string => (more && saysMore(asFormatted(more), said) ? more : '');
  return { formatted: linesOf([unlessRepeated(title), said, unlessRepeated(message)]), spoiler };
}

/** Relaying goes on between two cards, as many long ones take a while to read. */
async function oneByOne<T>(cards: readonly T[], read: (card: T) => Formatted): Promise<Formatted[]> {
  const lines: Formatted[] = [];
  for (const card of cards) {
    lines.push(read(card));
    await nextTurn();
  }
  return lines;
}

/** Slack shows the `text` beside blocks only in a notification. It mostly repeats them. */
function saysMore(summary: Formatted, blocks: Formatted): boolean {
  const wordsIn = ({ text }: Formatted): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const said = new Set(wordsIn(blocks));
  return blocks.text === '' || wordsIn(summary).some((word) => !said.has(word));
}

function embedLine(embed: z.infer<typeof Embed>): Formatted {
  const { author, title, url, description, fields, image, footer } = embed;
  const heading =
    title && url ? marked(readDiscord(title), { type: 'link', url }) : readDiscord(title || url);
  const facts = fields
    .filter(({ value }) => value !== '')
    .map(({ name, value }) => linesOf([readDiscord(name), readDiscord(String(value))], ': '));
  return inOneLine(
    linesOf([author.name, heading, readDiscord(description), ...facts, image.url, footer.text]),
  );
}

/** A card is a box of short facts, which would fill a chat line by line. Code and quotations need their lines. */
function inOneLine(card: Formatted): Formatted {
  if (card.spans.some(({ type }) => type === 'pre' || type === 'quote')) return card;
  return replaceFormatted(replaceFormatted(card, /(?<=:)\n+/g, ' '), /\n+/g, ' · ');
}
