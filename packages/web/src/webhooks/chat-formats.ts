import { z } from 'zod';
import { line, type Report, withLink, words } from './report.js';

/** Some senders write null for a card or a field that they leave out. */
const list = <T>(item: z.ZodType<T>): z.ZodType<T[]> =>
  z.preprocess((all) => [all].flat().filter((each) => typeof each === 'object' && each), z.array(item));

/** Slack calls a field's name `title`. One without a value says nothing. */
const fields = list(
  z
    .object({ title: words, name: words, value: z.union([z.string(), z.number(), z.boolean()]) })
    .transform(({ title, name, value }) => (value === '' ? '' : line([title || name, String(value)], ': ')))
    .catch(''),
);

/** Slack's `text`, `blocks` and `attachments`, and Discord's `content` and `embeds`. */
const Body = z.object({
  text: words,
  blocks: list(z.unknown()),
  attachments: list(
    z.object({
      pretext: words,
      title: words,
      title_link: words,
      text: words,
      fallback: words,
      fields,
      blocks: list(z.unknown()),
    }),
  ),
  content: words,
  embeds: list(
    z.object({
      title: words,
      url: words,
      description: words,
      fields,
    }),
  ),
});

const ENTITIES: Readonly<Record<string, string>> = { '&lt;': '<', '&gt;': '>', '&amp;': '&' };

/** Reads a message that was written for a webhook of Slack or Discord. Each of its cards becomes a line. */
export function chatReport(json: unknown): Report | undefined {
  const { data: body } = Body.safeParse(json);
  if (!body) return undefined;
  const lead = [fromSlack(body.text), fromDiscord(body.content)].filter(Boolean).join('\n');
  const cards = [
    { parts: valuesOf(body.blocks, 'text').map(fromSlack), links: valuesOf(body.blocks, 'url') },
    ...body.attachments.map(({ pretext, title, text, fields, blocks, fallback, title_link }) => {
      const parts = [pretext, title, text, ...fields, ...valuesOf(blocks, 'text')];
      const links = [title_link, ...valuesOf(blocks, 'url')];
      return { parts: (parts.some(Boolean) ? parts : [fallback]).map(fromSlack), links };
    }),
    ...body.embeds.map(({ title, description, fields, url }) => ({
      parts: [title, description, ...fields].map(fromDiscord),
      links: [url],
    })),
  ].map(({ parts, links }) =>
    withLink(
      line(
        parts.filter((part) => part !== lead),
        ' · ',
      ),
      ...links,
    ),
  );
  // Beside a text, a card's link shares its line.
  const lines = lead ? [lead, ...cards.map((card) => card.replaceAll('\n', ' '))] : cards;
  return lines.some(Boolean) ? { text: lines.filter(Boolean).join('\n') } : undefined;
}

/** The texts under one key, wherever it stands: Slack has dozens of kinds of block, and adds more. */
function valuesOf(value: unknown, wanted: string): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) =>
    key === wanted && typeof inner === 'string' ? inner : valuesOf(inner, wanted),
  );
}

/** `<https://example.org|a label>`, `<#C1|dev>`, `<!here>` and three entities. */
function fromSlack(text: string): string {
  return text
    .replace(/<((?:https?:|mailto:|[@#!])[^<>|]*)(?:\|([^<>]*))?>/g, (_, target: string, label?: string) => {
      if (/^[@#!]/.test(target))
        return (target.startsWith('#') ? '#' : '@') + (label ?? target.slice(1)).replace(/^@/, '');
      return label && label !== target ? `${label} (${target})` : target;
    })
    .replace(/&(lt|gt|amp);/g, (entity) => ENTITIES[entity] ?? entity);
}

/** `[a label](https://example.org)`. */
function fromDiscord(text: string): string {
  return text.replace(/\[([^[\]]{1,500})]\(<?(https?:[^\s()<>]{1,2000})>?\)/g, '$1 ($2)');
}
