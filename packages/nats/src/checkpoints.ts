import { isDeepStrictEqual } from 'node:util';
import { describeError } from '@chat/api';
import type { Context } from './context.js';
import type { Losses } from './losses.js';
import { type Checkpoint, checkpoint, type NodeRecord } from './record-format.js';

/**
 * The progress that a restart begins with. It is kept twice, in NATS and in the hub's own data, so that each copy shows
 * when the other was wiped or restored from a backup.
 */
export class Checkpoints {
  /** This run began with the data of a backup. */
  isRestored = false;
  #newest: Checkpoint | undefined;
  #storedRevision = 0;
  readonly #key: string;

  constructor(
    private readonly context: Context,
    private readonly losses: Losses,
  ) {
    this.#key = `checkpoint of ${context.node}`;
  }

  /** What belongs into the node's record in NATS. Only there after `load`. */
  get record(): Omit<NodeRecord, 'run'> {
    if (!this.#newest) throw new Error('The checkpoint has not been loaded.');
    return { ...this.#newest, storedRevision: this.#storedRevision };
  }

  /** Sets `progress` to the right one of the two copies. It does so once: from then on, this run knows best. */
  async load(record: NodeRecord | undefined): Promise<void> {
    const { progress } = this.context;
    const own = await this.#readOwn();
    if (this.#newest) return;
    const stored = own === 'unknown' ? undefined : own;
    const isBehind = own !== 'unknown' && (stored?.revision ?? 0) < (record?.storedRevision ?? 0);
    this.isRestored = isBehind && !!stored;
    if (this.isRestored) this.losses.dataRestored();
    if (isBehind && !stored) this.losses.dataWiped();
    // The record alone moves on while the disk is full, past messages that were delivered and so are safe.
    const recordIsNewer = !isBehind && (record?.revision ?? 0) > (stored?.revision ?? 0);
    Object.assign(progress, (recordIsNewer ? record : (stored ?? record))?.progress);
    const revision = Math.max(stored?.revision ?? 0, record?.revision ?? 0) + 1;
    this.#newest = { progress: structuredClone(progress), revision };
    this.#storedRevision = record?.storedRevision ?? 0;
  }

  /** Makes `progress`, as it is now, the checkpoint once `safe` resolves. That may be never. It does not reject. */
  async save(safe: Promise<unknown>): Promise<void> {
    const [before, copy] = [this.#newest, structuredClone(this.context.progress)];
    if (!before) return;
    await safe;
    const { id, host } = this.context;
    // Calls that overlap come here in order, as what is safe only grows.
    const { revision, progress: saved } = this.#newest ?? before;
    const newest = { progress: copy, revision: isDeepStrictEqual(copy, saved) ? revision : revision + 1 };
    this.#newest = newest;
    const store = host.store?.current;
    if (!store || this.#storedRevision === newest.revision) return;
    try {
      await store.set(id, this.#key, JSON.stringify(newest));
      this.#storedRevision = newest.revision;
    } catch {
      // The journal says why it cannot write. The next call tries again.
    }
  }

  async #readOwn(): Promise<Checkpoint | 'unknown' | undefined> {
    const { id, host } = this.context;
    const store = host.store?.current;
    if (!store || this.#newest) return 'unknown';
    try {
      const text = await store.get(id, this.#key);
      return text === undefined ? undefined : checkpoint.parse(JSON.parse(text));
    } catch (error) {
      host.log?.warn(
        `The position in this hub's data cannot be read, so that in NATS counts: ${describeError(error)}`,
      );
      return 'unknown';
    }
  }
}
