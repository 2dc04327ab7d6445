import { type Formatted, joinFormatted, marked } from '@chat/api';
import { linesOf } from '@chat/api/channel';
import { type DiscordNames, readDiscord } from '@chat/api/markup';
import type { APIEmbed, APIMessage } from 'discord-api-types/v10';

/** Discord allows 40 components in a message. */
const DEEPEST_COMPONENT = 40;

/** What a message and a forwarded one have in common. */
export type Content = Partial<APIMessage> & { readonly shared_client_theme?: unknown };

/** The fields that have something to read, of all types of component. */
interface Component {
  readonly content?: string;
  readonly label?: string;
  readonly url?: string;
  readonly spoiler?: boolean;
  readonly media?: { readonly url: string };
  readonly file?: { readonly url: string };
  readonly components?: readonly Component[];
  readonly items?: readonly Component[];
  readonly accessory?: Component;
}

/** All that a message says. A person's embeds with an address are previews, which add nothing. A bot's are often all that it has. */
export function wordsOf(part: Content, withEmbeds: boolean, names: DiscordNames): Formatted {
  const { content = '', embeds = [], components = [], sticker_items = [], poll, activity } = part;
  const read = (markup = ''): Formatted => readDiscord(markup, names);
  const cards = embeds.filter(({ url }) => !url || (withEmbeds && !content.includes(url)));
  // The address of a preview may differ from the hidden one that it shows.
  const hidesLink = /\|\|[^|]*https?:/.test(content);
  const answers = poll?.answers.map(({ poll_media }) => poll_media.text ?? poll_media.emoji?.name);
  return linesOf([
    read(content),
    ...cards.map((card) => hiddenIf(hidesLink, cardOf(card, read))),
    ...components.map((component) => componentOf(component as Component, read)),
    ...sticker_items.map(({ name }) => `[sticker: ${name}]`),
    poll && `[poll: ${poll.question.text ?? ''} ${answers?.join(' / ') ?? ''}]`,
    activity && `[invitation: ${part.application?.name ?? 'an activity'}]`,
    part.shared_client_theme ? '[a theme for Discord]' : undefined,
  ]);
}

function cardOf(card: APIEmbed, read: (markup?: string) => Formatted): Formatted {
  const { author, title, description, fields = [], url, image, thumbnail, video, footer } = card;
  const values = fields.map(({ name, value }) => joinFormatted([read(name), read(value)], ': '));
  const heading = [author?.name, read(title), read(description)];
  const words = linesOf([...heading, ...values, footer?.text, url, image?.url]);
  return words.text === '' ? linesOf([(video ?? thumbnail)?.url]) : words;
}

/** A button that leads nowhere, and a menu, work only on Discord and are left out. */
function componentOf(component: Component, read: (markup?: string) => Formatted, depth = 0): Formatted {
  const { content, label, url, media, file, spoiler, components = [], items = [], accessory } = component;
  const inner = depth < DEEPEST_COMPONENT ? [...components, ...items, ...(accessory ? [accessory] : [])] : [];
  const lines = [
    read(content),
    url && (label ? `${label} (${url})` : url),
    (media ?? file)?.url,
    ...inner.map((one) => componentOf(one, read, depth + 1)),
  ];
  return hiddenIf(spoiler, linesOf(lines));
}

function hiddenIf(isHidden: boolean | undefined, words: Formatted): Formatted {
  return isHidden ? marked(words, { type: 'spoiler' }) : words;
}
