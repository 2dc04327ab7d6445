import { buffer } from 'node:stream/consumers';
import { type Attachment, type ChatFiles, type ChatMessage } from '@chat/api';
import { type Caller, mayUse } from '../access/caller.js';
import { filePath } from '../file-links.js';
import { type ExtraFile, toFullWire, toWire, type WireMessage } from './wire.js';

/** The bytes of one message's files that travel inside it. Matterbridge's default is the same. */
const INLINE_BYTES = 1_000_000;

/** What a reader asked for, besides text. */
export interface Wishes {
  readonly full: boolean;
  readonly files: boolean;
  /** The address that links to files start with. */
  readonly base: string;
}

/** Which messages one caller gets, and in what form. */
export class View {
  constructor(
    private readonly caller: Caller,
    readonly wishes: Wishes,
    private readonly files: () => ChatFiles | undefined,
  ) {}

  /** Whether it shows each message just as `toWire` does. */
  get isPlain(): boolean {
    return !this.wishes.full && !this.wishes.files;
  }

  shows({ room, deletes }: ChatMessage): boolean {
    return mayUse(this.caller, room) && (deletes === undefined || this.wishes.full);
  }

  async render(message: ChatMessage): Promise<WireMessage> {
    const wire = this.wishes.full ? toFullWire(message) : toWire(message);
    if (!this.wishes.files || !message.attachments) return wire;
    const file: ExtraFile[] = [];
    let bytesLeft = INLINE_BYTES;
    for (const attachment of message.attachments) {
      const { name, size, id, url } = attachment;
      const bytes = await this.#read(attachment, bytesLeft);
      bytesLeft -= bytes?.length ?? 0;
      const URL = url ?? (id ? this.wishes.base + filePath({ id, name }) : '');
      file.push({ Name: name, Data: bytes?.toString('base64') ?? null, Comment: '', URL, Size: size });
    }
    // The text need not name the files as well.
    const text = this.wishes.full ? wire.text : toWire({ ...message, attachments: undefined }).text;
    return { ...wire, text, Extra: { file } };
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
