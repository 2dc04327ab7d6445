import { z } from 'zod';
import { line, type Report, withLink, words } from './report.js';

const list = <T extends z.ZodType>(item: T): z.ZodCatch<z.ZodArray<T>> => z.array(item).catch([]);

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
      fields: list(z.object({ title: words, value: z.coerce.string().catch('') })),
      blocks: list(z.unknown()),
    }),
  ),
  content: words,
  embeds: list(
    z.object({
      title: words,
      url: words,
      description: words,
      fields: list(z.object({ name: words, value: z.coerce.string().catch('') })),
    }),
  ),
});

/** Blocks hold blocks, but never this deep. */
const DEEPEST_BLOCK = 8;
const ENTITIES: Readonly<Record<string, string>> = { '&lt;': '<', '&gt;': '>', '&amp;': '&' };

/** Reads a message that was written for a webhook of Slack or Discord. Its text passes whole; its cards become a line. */
export function chatReport(json: unknown): Report | undefined {
  const { data: body } = Body.safeParse(json);
  if (!body) return undefined;
  const cards = [
    { parts: textsOf(body.blocks).map(fromSlack), link: linksOf(body.blocks)[0] },
    ...body.attachments.map(({ pretext, title, text, fields, blocks, fallback, title_link }) => {
      const parts = [
        pretext,
        title,
        text,
        ...fields.map((each) => line([each.title, each.value], ': ')),
        ...textsOf(blocks),
      ];
      return {
        parts: (parts.some(Boolean) ? parts : [fallback]).map(fromSlack),
        link: title_link || linksOf(blocks)[0],
      };
    }),
    ...body.embeds.map(({ title, description, fields, url }) => ({
      parts: [title, description, ...fields.map(({ name, value }) => line([name, value], ': '))].map(
        fromDiscord,
      ),
      link: url,
    })),
  ].filter(({ parts }) => parts.some(Boolean));

  const lead = fromSlack(body.text) || fromDiscord(body.content);
  const digest = line(
    cards.flatMap(({ parts }) => parts).filter((part) => part !== lead),
    ' · ',
  );
  const link = cards.map((card) => card.link).find(Boolean);
  // Beside a text, the link shares the cards' line, so that there are still two.
  const rest = lead && digest ? withLink(digest, link).replace('\n', ' ') : digest;
  const text = withLink([lead, rest].filter(Boolean).join('\n'), link);
  return lead || digest ? { text } : undefined;
}

function textsOf(blocks: unknown): string[] {
  return valuesOf(blocks, 'text');
}

function linksOf(blocks: unknown): string[] {
  return valuesOf(blocks, 'url');
}

/** The texts under one key, wherever it stands: Slack has dozens of kinds of block, and adds more. */
function valuesOf(value: unknown, wanted: string, depth = 0): string[] {
  if (typeof value !== 'object' || value === null || depth > DEEPEST_BLOCK) return [];
  return Object.entries(value).flatMap(([key, inner]) =>
    key === wanted && typeof inner === 'string' ? inner : valuesOf(inner, wanted, depth + 1),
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
