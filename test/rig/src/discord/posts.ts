import {
  AllowedMentionsTypes,
  type APIMessage,
  type APIWebhook,
  AttachmentFlags,
  MessageType,
  PermissionFlagsBits as Bit,
  RESTJSONErrorCodes as Code,
  type RESTPostAPIChannelMessageJSONBody,
  type RESTPostAPIWebhookWithTokenJSONBody,
} from 'discord-api-types/v10';
import { type Limits, rateLimited, Rejection } from './limits.js';
import { isThread, type Place, userOf, type World } from './world.js';

const MOST_FILE_BYTES = 10 * 1024 * 1024;
const REPLYABLE = [
  MessageType.Default,
  MessageType.Reply,
  MessageType.ChatInputCommand,
  MessageType.ContextMenuCommand,
];

/** A request to make or change a post. Its answer gets the `headers`. */
export interface Draft {
  readonly body: RESTPostAPIChannelMessageJSONBody & RESTPostAPIWebhookWithTokenJSONBody;
  readonly file?: { name: string; type: string; bytes: Uint8Array } | undefined;
  readonly headers: Record<string, string>;
}

/** The rules for what the bot and its webhooks post. */
export class Posts {
  hasPingedCrowd = false;
  isLimitedOnce = false;
  readonly refusedWords: string[] = [];
  /** Names that Discord bars without listing them. */
  readonly barredNames: string[] = [];
  /** By a post's id, the people whom it and its edits have notified. */
  readonly notified = new Map<string, string[]>();
  readonly #nonces = new Map<string | number, APIMessage>();

  constructor(
    private readonly world: World,
    private readonly limits: Limits,
  ) {}

  asBot(place: Place, draft: Draft): APIMessage {
    const { world } = this;
    const { nonce, enforce_nonce, message_reference: reference } = draft.body;
    Object.assign(draft.headers, this.limits.spend(`post ${place.id}`, 5, 5));
    need(world, place, isThread(place) ? Bit.SendMessagesInThreads : Bit.SendMessages);
    if (draft.file) need(world, place, Bit.AttachFiles);
    if (reference) need(world, place, Bit.ReadMessageHistory);
    if (world.lockedThreads.has(place.id)) throw new Rejection(403, Code.ThreadLocked, 'Thread is locked');
    if (String(nonce ?? '').length > 25) throw invalid('nonce');
    const earlier = enforce_nonce && nonce !== undefined && this.#nonces.get(nonce);
    if (earlier) return earlier;
    const hasParent = world.messages.get(reference?.message_id ?? '')?.channel_id === place.id;
    if (reference && !hasParent && reference.fail_if_not_exists !== false) throw invalid('message_reference');
    const parentType = world.messages.get(reference?.message_id ?? '')?.type ?? MessageType.Default;
    if (!REPLYABLE.includes(parentType)) throw invalid('message_reference');
    const message_reference = hasParent
      ? { channel_id: place.id, message_id: reference?.message_id }
      : undefined;
    const message = this.#create(place, draft, { author: world.bot, message_reference });
    if (nonce !== undefined) this.#nonces.set(nonce, message);
    return message;
  }

  byWebhook(place: Place, webhook: APIWebhook, draft: Draft): APIMessage {
    const { username = webhook.name ?? '', avatar_url } = draft.body;
    Object.assign(draft.headers, this.limits.spend(`webhook ${webhook.id}`, 5, 2));
    // No header tells of the channel's own limit.
    this.limits.spend(`webhooks ${place.id}`, 30, 60);
    const isBarred = /discord|clyde|^(everyone|here)$/i.test(username) || this.barredNames.includes(username);
    if (isBarred || username.trim() === '' || username.length > 80) throw invalid('username');
    if (avatar_url !== undefined && !/^https?:\/\/.{1,2040}$/.test(avatar_url)) throw invalid('avatar_url');
    return this.#create(place, draft, {
      author: userOf(username, { id: webhook.id, bot: true }),
      webhook_id: webhook.id,
      application_id: webhook.application_id ?? undefined,
    });
  }

  edit(message: APIMessage, draft: Draft): APIMessage {
    Object.assign(draft.headers, this.limits.spend(`edit ${message.channel_id}`, 5, 5));
    return this.#notify(this.world.edit(message.id, this.#checked(draft)), draft);
  }

  #create(place: Place, draft: Draft, fields: Partial<APIMessage>): APIMessage {
    if (this.isLimitedOnce) {
      this.isLimitedOnce = false;
      throw rateLimited(200);
    }
    const content = this.#checked(draft);
    const flags = draft.body.attachments?.[0]?.is_spoiler ? AttachmentFlags.IsSpoiler : undefined;
    const attachments = draft.file ? [{ ...this.world.attach(draft.file), flags }] : [];
    const message = { ...fields, content, attachments, ...(draft.body.flags && { flags: draft.body.flags }) };
    return this.#notify(this.world.create(place, message), draft);
  }

  /** Both the text and the list must name a person. */
  #notify(message: APIMessage, { body: { allowed_mentions: allowed } }: Draft): APIMessage {
    const allowsAll = !allowed || allowed.parse?.includes(AllowedMentionsTypes.User);
    const named = new Set([...message.content.matchAll(/<@!?(\d+)>/g)].map(([, id = '']) => id));
    const called = [...named].filter((id) => allowsAll === true || allowed.users?.includes(id));
    this.notified.set(message.id, [...(this.notified.get(message.id) ?? []), ...called]);
    return message;
  }

  #checked({ body: { content = '', allowed_mentions }, file }: Draft): string {
    if (content.length > 2_000) throw invalid('content');
    if (content.trim() === '' && !file) {
      throw new Rejection(400, Code.CannotSendAnEmptyMessage, 'Cannot send an empty message');
    }
    if ((file?.bytes.length ?? 0) > MOST_FILE_BYTES) {
      throw new Rejection(413, Code.RequestEntityTooLarge, 'Request entity too large');
    }
    if (file && this.world.barsUploads) {
      throw new Rejection(
        403,
        Code.AccessToFileUploadsHasBeenLimitedForThisGuild,
        'Access to file uploads has been limited for this guild',
      );
    }
    if (this.refusedWords.some((word) => content.includes(word))) {
      throw new Rejection(400, Code.MessageWasBlockedByAutomaticModeration, 'Message was blocked by AutoMod');
    }
    const parsed = allowed_mentions ? (allowed_mentions.parse ?? []) : Object.values(AllowedMentionsTypes);
    this.hasPingedCrowd ||=
      (parsed.includes(AllowedMentionsTypes.Everyone) && /@(everyone|here)/.test(content)) ||
      (parsed.includes(AllowedMentionsTypes.Role) && /<@&\d+>/.test(content));
    return content.trim();
  }
}

export function need(world: World, place: Place, permission: bigint): void {
  if (!world.may(place, Bit.ViewChannel)) throw new Rejection(403, Code.MissingAccess, 'Missing Access');
  if (!world.may(place, permission)) throw new Rejection(403, Code.MissingPermissions, 'Missing Permissions');
}

export function invalid(field: string): Rejection {
  return new Rejection(400, Code.InvalidFormBodyOrContentType, 'Invalid Form Body', {
    errors: { [field]: {} },
  });
}
