import { buffer } from 'node:stream/consumers';
import { type Attachment, captionOf, type ChatMessage, type CurrentMessage, type Reaction } from '@chat/api';
import { frameOf, hides } from '@chat/api/channel';
import { type Caller, mayUse } from '../access/caller.js';
import { publicBase } from '../config.js';
import { filePath } from '../file-links.js';
import type { Parts } from '../parts.js';
import type { Interest } from './bookmark.js';
import { additionsOf, toFullWire, toWire, type WireMessage } from './wire.js';

/** The bytes of one message's files that travel inside it. Matterbridge's default is the same. */
const INLINE_BYTES = 1_000_000;

/** Who asks, under which name of the hub, and for what besides text. */
interface Request {
  readonly caller: Caller;
  readonly host: string;
  readonly query: { readonly [wish in 'full' | 'files' | 'reactions']?: 'true' | 'false' | undefined };
}

/** Which messages one caller gets, and in what form. */
export class View {
  readonly isFull: boolean;
  /** Whether each reaction is a message. */
  readonly hasReactions: boolean;
  readonly #hasFiles: boolean;
  /** Whether a message has its formatting, quotation and reactions. */
  readonly #hasAdditions: boolean;

  /** `isOurs` for a route that Matterbridge lacks, where no client refuses a field that it does not know. */
  constructor(
    private readonly request: Request,
    private readonly parts: Parts,
    isOurs = false,
  ) {
    const { full, files, reactions } = request.query;
    this.isFull = full === 'true';
    this.hasReactions = reactions === 'true';
    this.#hasFiles = files ? files === 'true' : request.caller.files === true;
    this.#hasAdditions = isOurs || this.isFull || this.hasReactions;
  }

  /** For a reader that gets those of the shown messages which it `wants`. */
  interest(wants: Interest['wants']): Interest {
    const { role, format } = this.request.caller;
    const isPlain = !this.#hasAdditions && !this.#hasFiles && format === undefined && role !== 'member';
    return {
      wants: (message) => this.shows(message) && wants(message),
      render: isPlain ? undefined : (message) => this.render(message),
    };
  }

  shows(message: ChatMessage): boolean {
    const { caller } = this.request;
    if (hides(caller, message) || !mayUse(caller, message.room)) return false;
    return (message.deletes === undefined || this.isFull) && (!message.reacts || this.hasReactions);
  }

  /** `reactions` are looked up, unless they are given. An edit has those of its message. */
  async render(given: CurrentMessage, reactions?: readonly Reaction[]): Promise<WireMessage> {
    const { role, format } = this.request.caller;
    const message = role === 'member' ? withoutIds(given) : given;
    const wire = this.isFull ? toFullWire(message) : toWire(message);
    if (this.#hasAdditions) {
      reactions ??= (await this.parts.history.current(message.replaces ?? message.id))?.reactions ?? [];
      Object.assign(wire, additionsOf(message, reactions));
    }
    if (format !== undefined)
      wire.username = frameOf({ ...message, kind: 'text' }, { format, actionFormat: format }).head;
    if (!this.#hasFiles || !message.attachments) return wire;
    // Such a client would show a hidden picture at once, so that stays a link in the text.
    const hidden = message.attachments.filter(({ spoiler }) => spoiler);
    // The text need not name the other files as well.
    const caption = hidden.length > 0 ? captionOf(message) : message.message;
    if (!this.isFull) wire.text = toWire({ ...message, message: caption, attachments: hidden }).text;
    wire.Extra = await this.#extraOf(message.attachments.filter(({ spoiler }) => !spoiler));
    return wire;
  }

  /** A file that is too large, or cannot be read, goes with only its name and address. */
  async #extraOf(attachments: readonly Attachment[]): Promise<WireMessage['Extra']> {
    const { settings, host } = this.parts;
    const base = publicBase(settings) ?? `http://${this.request.host}/`;
    const file = [];
    let bytesLeft = INLINE_BYTES;
    for (const { name, size, id, url } of attachments) {
      const stored = id ? await host.files?.current?.open(id).catch(() => undefined) : undefined;
      const bytes =
        stored && stored.size <= bytesLeft ? await buffer(stored.content).catch(() => null) : null;
      bytesLeft -= bytes?.length ?? 0;
      const URL = url ?? (id ? base + filePath({ id, name }) : '');
      file.push({ Name: name, Data: bytes?.toString('base64') ?? null, Comment: '', URL, Size: size });
    }
    return { file };
  }
}

/** An id can be a person's address, such as `user@host` on IRC, so a member gets neither an author's nor a mention's. */
function withoutIds({ origin, formatted, ...message }: CurrentMessage): CurrentMessage {
  const spans = formatted?.spans.map((span) => ('author' in span ? { ...span, author: '' } : span)) ?? [];
  return {
    origin: origin && { ...origin, author: undefined },
    formatted: formatted && { ...formatted, spans },
    ...message,
  };
}
