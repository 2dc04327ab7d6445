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
} from '@chat/api';
import QuickLRU from 'quick-lru';
import { type ByteLimits, MIB } from './config.js';
import type { Folder, Owner } from './folder.js';
import { overLimit } from './over-limit.js';
import { safeName, safeType } from './safe-names.js';

/** How many files a sweep looks at in one turn of the event loop, which the journal's answers do not leave. */
const STEP = 100;

/** Keeps files within the limits, and for as long as their messages. */
export class FileStore {
  /** The messages deleted lately. A file may still be arriving for one, and there may be no journal to ask. */
  readonly deleted = new QuickLRU<string, true>({ maxSize: 50_000 });
  #arrivingBytes = 0;

  constructor(
    private readonly folder: Folder,
    public limits: ByteLimits,
    private readonly needs: { journal: Optional<ChatJournal>; history: Optional<ChatHistory> },
    private readonly context: { log: Logger; signal: AbortSignal },
  ) {}

  async save(file: FileContent, messageIds: readonly string[]): Promise<Attachment & { id: string }> {
    const attachment = { name: safeName(file.name), type: safeType(file.type), size: 0 };
    const id = randomBytes(16).toString('hex');
    const owners = messageIds.map((messageId) => ({ messageId }));
    await this.#load();
    try {
      await this.folder.writeBytes(id, this.#measured(file.content, attachment));
      const isAwaited = (await this.#isStored(owners)) === false || undefined;
      this.#checkRunning();
      await this.folder.add(id, { ...attachment, savedAt: Date.now(), owners, isAwaited });
      await this.#makeRoom(id);
      await this.#releaseGone(id);
      return { ...attachment, id };
    } catch (error) {
      await this.folder.remove(id).catch(() => undefined);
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
    const record = this.folder.records.get(id);
    const size = record && (await this.folder.sizeOf(id));
    if (!record || size === undefined) return undefined;
    return { name: record.name, type: record.type, size, content: this.folder.bytes(id) };
  }

  /** Notes where a message's files belong. An edit lets go of those that it no longer lists. */
  async sent({ id: messageId, room, replaces, attachments = [] }: ChatMessage): Promise<void> {
    const { folder } = this;
    const listed = attachments.flatMap(({ id }) => id ?? []);
    const noted = (owner: Owner): Owner => (owner.messageId === messageId ? { messageId, replaces } : owner);
    for (const id of listed) {
      const record = folder.records.get(id);
      if (record)
        await folder.set(id, { room, ...record, owners: record.owners.map(noted), isAwaited: undefined });
    }
    if (replaces === undefined) return;
    for (const [id, record] of folder.records) {
      // One without a room was in no list, as a long text that a channel stored to link to it.
      if (record.room === undefined || listed.includes(id)) continue;
      for (const owner of record.owners) {
        if ((owner.replaces ?? owner.messageId) === replaces) await this.release(id, owner.messageId);
      }
    }
  }

  /** A file goes with the last of its messages. */
  async release(id: string, messageId: string): Promise<void> {
    const record = this.folder.records.get(id);
    const owners = record?.owners.filter((owner) => owner.messageId !== messageId) ?? [];
    if (!record || owners.length === record.owners.length) return;
    await (owners.length === 0 ? this.folder.remove(id) : this.folder.set(id, { ...record, owners }));
  }

  /** Removes what is over the limit, and the files of messages known to be gone. */
  async sweep(): Promise<void> {
    if (!this.folder.exists()) return;
    await this.#load();
    await this.#makeRoom();
    for (const [index, id] of [...this.folder.records.keys()].entries()) {
      this.#checkRunning();
      await this.#releaseGone(id);
      await this.#settleAwaited(id);
      if (index % STEP === STEP - 1) await nextTurn();
    }
  }

  /** Passes the bytes on while they fit, and adds them up in `file`. */
  async *#measured(content: AsyncIterable<Uint8Array>, file: { size: number }): AsyncGenerator<Uint8Array> {
    for await (const chunk of content) {
      this.#checkRunning();
      file.size += chunk.byteLength;
      this.#arrivingBytes += chunk.byteLength;
      if (file.size > this.limits.file) {
        const most = Number((this.limits.file / MIB).toFixed(3));
        const advice = 'Send a smaller one, or raise files.maxFileMegabytes.';
        throw new ChatError('FILE_TOO_LARGE', `A file may have ${most} MiB. ${advice}`);
      }
      if (this.#arrivingBytes > this.limits.total) {
        throw new ChatError(
          'FILES_UNAVAILABLE',
          'More is arriving at once than files.maxMegabytes allows. Try again.',
        );
      }
      yield chunk;
    }
  }

  async #releaseGone(id: string): Promise<void> {
    const { owners = [], savedAt = 0 } = this.folder.records.get(id) ?? {};
    for (const { messageId, replaces = messageId } of owners) {
      const isDeleted = this.deleted.has(messageId) || this.deleted.has(replaces);
      // A journal that fails knows nothing, and reports that itself.
      const asked = this.needs.journal.current?.isGone(messageId, savedAt, id).catch(() => false);
      if (isDeleted || (await asked)) await this.release(id, messageId);
    }
  }

  /** A hub that is killed between a file and its message leaves a file that nobody has seen, and no deletion would find. */
  async #settleAwaited(id: string): Promise<void> {
    const { isAwaited, savedAt = 0, owners = [] } = this.folder.records.get(id) ?? {};
    const isStored = isAwaited && (await this.#isStored(owners));
    const record = this.folder.records.get(id);
    if (isStored && record) await this.folder.set(id, { ...record, isAwaited: undefined });
    else if (isStored === false && savedAt < performance.timeOrigin) await this.folder.remove(id);
  }

  /** Undefined if the journal cannot tell. */
  async #isStored(owners: readonly Owner[]): Promise<boolean | undefined> {
    const history = this.needs.history.current;
    if (!history) return undefined;
    const found = Promise.all(owners.map(({ messageId }) => history.get(messageId)));
    return found.then((messages) => messages.some(Boolean)).catch(() => undefined);
  }

  async #makeRoom(forId?: string): Promise<void> {
    const { total } = this.limits;
    const ids = overLimit(this.folder.records, total, forId);
    await Promise.all(ids.map((id) => this.folder.remove(id)));
    if (ids.length > 0)
      this.context.log.info(`Removed the oldest files to stay within ${total / MIB} MiB: ${ids.length}.`);
  }

  #load(): Promise<void> {
    this.#checkRunning();
    return this.folder.load();
  }

  #checkRunning(): void {
    if (this.context.signal.aborted) throw new ChatError('CLOSED', 'The bundle @chat/files has stopped.');
  }
}
