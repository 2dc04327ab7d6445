import { isDeepStrictEqual } from 'node:util';
import { describeError } from '@chat/api';
import type { Context } from '../context.js';
import { type Checkpoint, checkpoint, type NodeRecord } from './format.js';

/**
 * The progress that a restart begins with. It is kept twice, in NATS and in the hub's own data, so that each copy shows
 * when the other was wiped or restored from a backup.
 */
export class Checkpoints {
  /** This run began with the data of a backup. */
  isRestored = false;
  /** The newest, as it belongs into the node's record in NATS. Its `revision` is 0 until `load`. */
  readonly record: Omit<NodeRecord, 'run'>;
  readonly #key: string;

  constructor(
    private readonly context: Context,
    private readonly received: { readonly safe: Promise<unknown> },
  ) {
    this.record = { progress: context.progress, revision: 0, storedRevision: 0 };
    this.#key = `checkpoint of ${context.node}`;
  }

  /** Sets `progress` to the right one of the two copies. It does so once: from then on, this run knows best. */
  async load(found: NodeRecord | undefined): Promise<void> {
    const { progress, node, losses, log } = this.context;
    const own = await this.#readOwn();
    if (this.record.revision > 0) return;
    const stored = own === 'unknown' ? undefined : own;
    const { revision = 0, storedRevision = 0 } = found ?? {};
    const ownRevision = stored?.revision ?? 0;
    const isBehind = own !== 'unknown' && ownRevision < storedRevision;
    // The record alone moves on while the disk is full, past messages that were delivered and so are safe.
    Object.assign(progress, (!isBehind && revision > ownRevision ? found : (stored ?? found))?.progress);
    const next = { progress: structuredClone(progress), revision: Math.max(ownRevision, revision) + 1 };
    Object.assign(this.record, next, { storedRevision });
    this.isRestored = isBehind && !!stored;
    if (this.isRestored) {
      log?.warn(
        "This hub's data is older than its position in NATS, as after a restore from a backup. It reads again what the stream has since then.",
      );
    } else if (isBehind) {
      losses.report(
        `This hub's data no longer has the position of the node ${node}, so it was wiped or replaced. The hub reads on from its position in NATS; messages that waited in the old data are lost.`,
      );
      await losses.announce('this hub has lost its data, with the messages that waited in it');
    }
  }

  /** Makes the present progress the checkpoint, once all that it covers is safe. That may be never. It does not reject. */
  async save(): Promise<void> {
    const { id, store, losses } = this.context;
    const [{ record }, progress] = [this, structuredClone(this.context.progress)];
    if (record.revision === 0) return;
    // Calls that overlap go on in order, as what is safe only grows.
    await Promise.all([this.received.safe, losses.safe]);
    if (!isDeepStrictEqual(progress, record.progress)) record.revision++;
    record.progress = progress;
    const { revision } = record;
    if (record.storedRevision === revision) return;
    await store?.current?.set(id, this.#key, JSON.stringify({ progress, revision })).then(
      () => (record.storedRevision = revision),
      // The journal says why it cannot write. The next call tries again.
      () => undefined,
    );
  }

  async #readOwn(): Promise<Checkpoint | 'unknown' | undefined> {
    const { id, store, log } = this.context;
    if (!store?.current || this.record.revision > 0) return 'unknown';
    try {
      const text = await store.current.get(id, this.#key);
      return text === undefined ? undefined : checkpoint.parse(JSON.parse(text));
    } catch (error) {
      log?.warn(
        `The position in this hub's data cannot be read, so that in NATS counts: ${describeError(error)}`,
      );
      return 'unknown';
    }
  }
}
