import { defineService } from './service.js';

/** A file that goes with a message. It never holds the bytes. */
export interface Attachment {
  readonly name: string;
  /** A media type, such as `image/png`. */
  readonly type: string;
  /** In bytes. */
  readonly size: number;
  /** Its name in the `ChatFiles` of the hub that stored it. */
  readonly id?: string;
  /** An http or https address that opens without a login. */
  readonly url?: string;
  /** Its sender has hidden it until it is clicked. */
  readonly spoiler?: boolean;
}

/** A file's description and bytes. */
export interface FileContent {
  readonly name: string;
  readonly type: string;
  readonly content: AsyncIterable<Uint8Array>;
}

/** Keeps attachments for as long as their messages are kept. */
export interface ChatFiles {
  /** The largest file that `save` takes. */
  readonly maxBytes: number;
  /**
   * Stores a file for messages that are about to be sent. It is removed once they are all gone. The result has a `url`
   * while there is a `FileHost`. Rejects with `FILE_TOO_LARGE`, or with what `content` throws, and then keeps nothing.
   */
  save(file: FileContent, messageIds: readonly string[]): Promise<Attachment>;
  /** Undefined if this hub does not have it. Nothing is opened until `content` is read. */
  open(id: string): Promise<(FileContent & { readonly size: number }) | undefined>;
}

export const ChatFiles = defineService<ChatFiles>('ChatFiles');

/** Serves stored files to people on other networks. */
export interface FileHost {
  urlOf(file: { readonly id: string; readonly name: string }): string;
}

export const FileHost = defineService<FileHost>('FileHost');
