import { randomBytes } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  type Attachment,
  ChatError,
  type ChatHistory,
  type ChatJournal,
  type ChatMessage,
  type FileContent,
  type Logger,
  type Optional,
  SerialQueue,
} from '@chat/api';
import QuickLRU from 'quick-lru';
import { type ByteLimits, MIB } from './config.js';
import type { FileRecord, Folder, Owner } from './folder.js';
import { overLimit } from './over-limit.js';
import { safeName, safeType } from './safe-names.js';

/** How many files a sweep looks at in one turn of the event loop, which the journal's answers do not leave. */
const STEP = 100;

export interface FileStoreOptions {
  readonly limits: () => ByteLimits;
  readonly journal: Optional<ChatJournal>;
  readonly history: Optional<ChatHistory>;
  /** Called once, when the folder has been read. Until there is a file, it is not even made. */
  readonly loaded: () => void;
  readonly log: Logger;
  readonly signal: AbortSignal;
}

/** Keeps files within the limits, and for as long as their messages. */
export class FileStore {
  /** Bytes arrive side by side, but records change one at a time. */
  readonly #changes = new SerialQueue();
  /** By id, oldest first. */
  private records = new Map<string, FileRecord>();
  /** The messages deleted lately. A file may still be arriving for one, and there may be no journal to ask. */
  readonly #deleted = new QuickLRU<string, true>({ maxSize: 50_000 });
  readonly #sweeps = new SerialQueue();
  #nextSweep: Promise<void> | undefined;
  #isLoaded = false;
  #lastNumber = 0;
  #arrivingBytes = 0;

  constructor(
    private readonly folder: Folder,
    private readonly options: FileStoreOptions,
  ) {}

  async save(file: FileContent, messageIds: readonly string[]): Promise<Attachment & { id: string }> {
    const attachment = { name: safeName(file.name), type: safeType(file.type), size: 0 };
    const id = randomBytes(16).toString('hex');
    await this.#load();
    try {
      await this.folder.writeBytes(id, this.#measured(file.content, attachment));
      await this.#change(async () => {
        const owners = messageIds.map((messageId) => ({ messageId }));
        const isAwaited = (await this.#isStored(owners)) === false || undefined;
        const number = ++this.#lastNumber;
        await this.#write(id, { ...attachment, number, savedAt: Date.now(), owners, isAwaited });
        await this.folder.keepBytes(id);
        await this.#makeRoom(id);
      });
      await this.#releaseGone(id);
      return { ...attachment, id };
    } catch (error) {
      await this.#remove(id).catch(() => undefined);
      throw error;
    } finally {
      this.#arrivingBytes -= attachment.size;
    }
  }

  async read(id: string): Promise<(FileContent & { size: number }) | undefined> {
    if (!this.folder.exists()) return undefined;
    await this.#load();
    // A sweep may not have come to it yet.
    await this.#releaseGone(id);
    const record = this.records.get(id);
    const size = record && (await this.folder.sizeOf(id));
    if (!record || size === undefined) return undefined;
    return { name: record.name, type: record.type, size, content: this.folder.bytes(id) };
  }

  /** The message's files no longer open, and the next sweep removes them. */
  markDeleted(messageId: string): void {
    this.#deleted.set(messageId, true);
  }

  /** For a message that will never be stored. A file that it shares with another message stays. */
  async discard({ id: messageId, attachments = [] }: ChatMessage): Promise<void> {
    for (const { id = '' } of attachments) await this.#release(id, messageId);
  }

  /** Notes where a message's files belong. An edit lets go of those that it no longer lists. */
  async sent({ id: messageId, room, replaces, attachments = [] }: ChatMessage): Promise<void> {
    const listed = attachments.flatMap(({ id }) => id ?? []);
    const noted = (owner: Owner): Owner => (owner.messageId === messageId ? { messageId, replaces } : owner);
    for (const id of listed) {
      await this.#update(id, (record) =>
        this.#write(id, { room, ...record, owners: record.owners.map(noted), isAwaited: undefined }),
      );
    }
    if (replaces === undefined) return;
    for (const [id, record] of this.records) {
      // One without a room was in no list, as a long text that a channel stored to link to it.
      if (record.room === undefined || listed.includes(id)) continue;
      for (const owner of record.owners) {
        if ((owner.replaces ?? owner.messageId) === replaces) await this.#release(id, owner.messageId);
      }
    }
  }

  /** Removes what is over the limit, and the files of messages known to be gone. Calls during a sweep share the next. */
  sweep(): Promise<void> {
    return (this.#nextSweep ??= this.#sweeps.run(async () => {
      this.#nextSweep = undefined;
      if (!this.folder.exists()) return;
      await this.#load();
      await this.#change(() => this.#makeRoom());
      for (const [index, id] of [...this.records.keys()].entries()) {
        await this.#releaseGone(id);
        await this.#settleAwaited(id);
        if (index % STEP === STEP - 1) await nextTurn();
      }
    }));
  }

  /** Resolves once no change is under way. */
  settled(): Promise<void> {
    return this.#changes.run(() => undefined);
  }

  #load(): Promise<void> {
    return this.#change(async () => {
      if (this.#isLoaded) return;
      this.records = await this.folder.load();
      this.#lastNumber = [...this.records.values()].at(-1)?.number ?? 0;
      this.#isLoaded = true;
      if (!this.options.signal.aborted) this.options.loaded();
    });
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

  async #releaseGone(id: string): Promise<void> {
    const { owners = [], savedAt = 0 } = this.records.get(id) ?? {};
    for (const { messageId, replaces = messageId } of owners) {
      const isDeleted = this.#deleted.has(messageId) || this.#deleted.has(replaces);
      // A journal that fails knows nothing, and reports that itself.
      const asked = this.options.journal.current?.isGone(messageId, savedAt, id).catch(() => false);
      if (isDeleted || (await asked)) await this.#release(id, messageId);
    }
  }

  /** A hub that is killed between a file and its message leaves a file that nobody has seen, and no deletion would find. */
  async #settleAwaited(id: string): Promise<void> {
    const { isAwaited, savedAt = 0, owners = [] } = this.records.get(id) ?? {};
    if (!isAwaited) return;
    const isStored = await this.#isStored(owners);
    if (isStored) await this.#update(id, (record) => this.#write(id, { ...record, isAwaited: undefined }));
    else if (isStored === false && savedAt < performance.timeOrigin)
      await this.#change(() => this.#remove(id));
  }

  /** Undefined if the journal cannot tell. */
  async #isStored(owners: readonly Owner[]): Promise<boolean | undefined> {
    const history = this.options.history.current;
    if (!history) return undefined;
    const found = Promise.all(owners.map(({ messageId }) => history.get(messageId)));
    return found.then((messages) => messages.some(Boolean)).catch(() => undefined);
  }

  /** A file goes with the last of its messages. */
  #release(id: string, messageId: string): Promise<void> {
    return this.#update(id, async (record) => {
      const owners = record.owners.filter((owner) => owner.messageId !== messageId);
      if (owners.length === record.owners.length) return;
      await (owners.length === 0 ? this.#remove(id) : this.#write(id, { ...record, owners }));
    });
  }

  #update(id: string, work: (record: FileRecord) => Promise<void>): Promise<void> {
    return this.#change(async () => {
      const record = this.records.get(id);
      if (record) await work(record);
    });
  }

  async #makeRoom(forId?: string): Promise<void> {
    const { total } = this.options.limits();
    const ids = overLimit(this.records, total, forId);
    for (const id of ids) await this.#remove(id);
    if (ids.length > 0)
      this.options.log.info(`Removed the oldest files to stay within ${total / MIB} MiB: ${ids.length}.`);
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
