import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import {
  type Attachment,
  ChatError,
  type ChatHistory,
  type ChatMessage,
  type FileContent,
  type Logger,
  type Optional,
  SerialQueue,
} from '@chat/api';
import { type FileRecord, Folder, newId, type Owner } from './folder.js';
import { remainingOwners } from './owners.js';
import { safeName, safeType } from './safe-names.js';

const MIB = 1024 * 1024;
/** A small file counts as this much, which bounds the number of files, and so the memory for their records. */
const LEAST_BYTES = 16 * 1024;

export interface FileStoreOptions {
  /** In bytes, as they are set now. */
  readonly limits: () => { readonly file: number; readonly total: number };
  readonly history: Optional<ChatHistory>;
  readonly log: Logger;
  readonly signal: AbortSignal;
}

/** Keeps files within the limits, and for as long as their messages. */
export class FileStore {
  /** Bytes arrive side by side, but records change one at a time. */
  readonly #changes = new SerialQueue();
  #lastNumber: number;
  #arrivingBytes = 0;

  static async open(path: string, options: FileStoreOptions): Promise<FileStore> {
    const folder = new Folder(path);
    return new FileStore(folder, await folder.load(), options);
  }

  private constructor(
    private readonly folder: Folder,
    /** By id, oldest first. */
    private readonly records: Map<string, FileRecord>,
    private readonly options: FileStoreOptions,
  ) {
    this.#lastNumber = [...records.values()].at(-1)?.number ?? 0;
  }

  async save(file: FileContent, messageIds: readonly string[]): Promise<Attachment & { id: string }> {
    const attachment = { name: safeName(file.name), type: safeType(file.type), size: 0 };
    const id = newId();
    try {
      await this.folder.writeBytes(id, this.#measured(file.content, attachment));
      await this.#change(async () => {
        const owners = messageIds.map((messageId) => ({ messageId }));
        await this.#write(id, { ...attachment, number: ++this.#lastNumber, savedAt: Date.now(), owners });
        await this.#removeOldest();
      });
      return { ...attachment, id };
    } catch (error) {
      await this.#remove(id).catch(() => undefined);
      throw error;
    } finally {
      this.#arrivingBytes -= attachment.size;
    }
  }

  read(id: string): (FileContent & { size: number }) | undefined {
    const record = this.records.get(id);
    return (
      record && { name: record.name, type: record.type, size: record.size, content: this.folder.bytes(id) }
    );
  }

  /** Follows the chat, so that a deletion takes effect at once, and also without a journal. */
  heard(message: ChatMessage): Promise<void> | undefined {
    if (message.deletes !== undefined) return this.#deleted(message.deletes);
    return message.attachments && this.#sent(message);
  }

  /** Removes what is over the limit, and the files whose messages have left the history. */
  async sweep(): Promise<void> {
    await this.#change(() => this.#removeOldest());
    for (const id of [...this.records.keys()]) {
      await this.#changeOwners(id, (record) => this.#checked(record));
      // The journal answers without leaving the event loop.
      await nextTurn();
    }
  }

  /** Resolves once no change is under way. */
  settled(): Promise<void> {
    return this.#changes.run(() => undefined);
  }

  /** Passes the bytes on while they fit, and adds them up in `file`. */
  async *#measured(content: AsyncIterable<Uint8Array>, file: { size: number }): AsyncGenerator<Uint8Array> {
    for await (const chunk of content) {
      this.#checkRunning();
      const limits = this.options.limits();
      file.size += chunk.byteLength;
      this.#arrivingBytes += chunk.byteLength;
      if (file.size > limits.file) {
        const most = Number((limits.file / MIB).toFixed(3));
        throw new ChatError(
          'FILE_TOO_LARGE',
          `A file may have ${most} MiB. Send a smaller one, or raise files.maxFileMegabytes.`,
        );
      }
      if (this.#arrivingBytes > limits.total) {
        throw new ChatError(
          'FILES_UNAVAILABLE',
          'More is arriving at once than files.maxMegabytes allows. Try again.',
        );
      }
      yield chunk;
    }
  }

  async #sent({ id: messageId, replaces, attachments = [] }: ChatMessage): Promise<void> {
    const noted = (owner: Owner): Owner =>
      owner.messageId === messageId && replaces !== undefined ? { ...owner, replaces } : owner;
    for (const { id = '' } of attachments) {
      await this.#changeOwners(id, (record) =>
        this.#checked({ ...record, owners: record.owners.map(noted) }),
      );
    }
  }

  async #deleted(deletedId: string): Promise<void> {
    const stays = ({ messageId, replaces }: Owner): boolean =>
      messageId !== deletedId && replaces !== deletedId;
    for (const [id, record] of this.records) {
      if (!record.owners.every(stays)) await this.#changeOwners(id, ({ owners }) => owners.filter(stays));
    }
  }

  #checked(record: FileRecord): Owner[] | Promise<Owner[]> {
    const history = this.options.history.current;
    return history ? remainingOwners(record, history) : record.owners;
  }

  #changeOwners(id: string, change: (record: FileRecord) => Owner[] | Promise<Owner[]>): Promise<void> {
    return this.#change(async () => {
      const record = this.records.get(id);
      if (!record) return;
      const owners = await change(record);
      if (owners.length === 0) await this.#remove(id);
      else if (!isDeepStrictEqual(owners, record.owners)) await this.#write(id, { ...record, owners });
    });
  }

  async #removeOldest(): Promise<void> {
    const weight = ({ size }: FileRecord): number => Math.max(size, LEAST_BYTES);
    const { total } = this.options.limits();
    let used = [...this.records.values()].reduce((sum, record) => sum + weight(record), 0);
    let removed = 0;
    for (const [id, record] of this.records) {
      if (used <= total) break;
      await this.#remove(id);
      used -= weight(record);
      removed++;
    }
    if (removed > 0)
      this.options.log.info(`Removed the oldest files to stay within ${total / MIB} MiB: ${removed}.`);
  }

  async #write(id: string, record: FileRecord): Promise<void> {
    await this.folder.writeRecord(id, record);
    this.records.set(id, record);
  }

  #remove(id: string): Promise<void> {
    this.records.delete(id);
    return this.folder.remove(id);
  }

  #change(work: () => Promise<void>): Promise<void> {
    return this.#changes.run(() => {
      this.#checkRunning();
      return work();
    });
  }

  #checkRunning(): void {
    if (this.options.signal.aborted) throw new ChatError('CLOSED', 'The bundle @chat/files has stopped.');
  }
}
