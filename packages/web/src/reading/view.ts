import { buffer } from 'node:stream/consumers';
import { type Attachment, captionOf, type ChatFiles, type CurrentMessage, type Reaction } from '@chat/api';
import { frameOf, hides } from '@chat/api/channel';
import { type Caller, mayUse } from '../access/caller.js';
import { filePath } from '../file-links.js';
import type { Feed } from './feed.js';
import { additionsOf, type ExtraFile, toFullWire, toWire, type WireMessage } from './wire.js';

/** The bytes of one message's files that travel inside it. Matterbridge's default is the same. */
const INLINE_BYTES = 1_000_000;

/** What a reader asked for, besides text. */
export interface Wishes {
  readonly full: boolean;
  readonly files: boolean;
  /** Each reaction as a message. */
  readonly reactions: boolean;
  /** A message's formatting, quotation and reactions. */
  readonly additions: boolean;
  /** The address that links to files start with. */
  readonly base: string;
}

/** Which messages one caller gets, and in what form. */
export class View {
  constructor(
    private readonly caller: Caller,
    readonly wishes: Wishes,
    private readonly files: () => ChatFiles | undefined,
    private readonly feed: Pick<Feed, 'reactionsOn'>,
  ) {}

  /** Whether it shows each message just as `toWire` does. */
  get isPlain(): boolean {
    return !this.wishes.additions && !this.wishes.files && this.caller.format === undefined;
  }

  shows(message: CurrentMessage): boolean {
    if (hides(this.caller, message)) return false;
    const { room, deletes, reacts } = message;
    const { full, reactions } = this.wishes;
    return mayUse(this.caller, room) && (deletes === undefined || full) && (!reacts || reactions);
  }

  /** `reactions` are looked up, unless they are given. */
  async render(message: CurrentMessage, reactions?: readonly Reaction[]): Promise<WireMessage> {
    const { full, files, additions } = this.wishes;
    const wire = {
      ...(full ? toFullWire(message) : toWire(message)),
      ...(additions && additionsOf(message, reactions ?? (await this.feed.reactionsOn(message)))),
      username: this.#nameOf(message),
    };
    if (!files || !message.attachments) return wire;
    // Such a client would show a hidden picture at once, so that stays a link in the text.
    const hidden = message.attachments.filter(({ spoiler }) => spoiler);
    const file: ExtraFile[] = [];
    let bytesLeft = INLINE_BYTES;
    for (const attachment of message.attachments.filter(({ spoiler }) => !spoiler)) {
      const { name, size, id, url } = attachment;
      const bytes = await this.#read(attachment, bytesLeft);
      bytesLeft -= bytes?.length ?? 0;
      const URL = url ?? (id ? this.wishes.base + filePath({ id, name }) : '');
      file.push({ Name: name, Data: bytes?.toString('base64') ?? null, Comment: '', URL, Size: size });
    }
    // The text need not name the files as well.
    const caption = hidden.length > 0 ? captionOf(message) : message.message;
    const text = full ? wire.text : toWire({ ...message, message: caption, attachments: hidden }).text;
    return { ...wire, text, Extra: { file } };
  }

  #nameOf(message: CurrentMessage): string {
    const { format } = this.caller;
    if (format === undefined) return message.sender;
    return frameOf({ ...message, kind: 'text' }, { format, actionFormat: format }).head;
  }

  /** Undefined if it is larger, or cannot be read: the message then goes with the file's name and address. */
  async #read({ id }: Attachment, mostBytes: number): Promise<Buffer | undefined> {
    try {
      const file = id === undefined ? undefined : await this.files()?.open(id);
      return file && file.size <= mostBytes ? await buffer(file.content) : undefined;
    } catch {
      return undefined;
    }
  }
}
