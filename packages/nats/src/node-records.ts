import { ChatError, SerialQueue } from '@chat/api';
import type { StoredMsg } from '@nats-io/jetstream';
import { type Msg, RequestError, TimeoutError } from '@nats-io/transport-node';
import type { Session } from './context.js';
import { type NodeInfo, type NodeRecord, nodeRecord, type NodeStatus, nodeStatus } from './record-format.js';
import { parseJson } from './wire.js';

/** Even an idle node writes its record so often, and thereby learns if it has lost its name. */
const RENEW_MS = 10_000;
const PING_MS = 2_000;
const MOST_LISTED = 1_000;

/**
 * The nodes' records in NATS, over one connection. A node's record says which run of a hub holds the name, and how
 * far it has read. Each write names the one that it replaces, so of two hubs with one name only one can write.
 */
export class NodeRecords {
  #sequence = 0;
  #saved = '';
  #savedAt = 0;
  readonly #writes = new SerialQueue();

  constructor(readonly session: Session) {
    const { connection, id, run, subjects, settings, health, host } = session;
    const status = (): NodeStatus => ({
      rooms: settings.rooms,
      endpoints: host.endpoints?.() ?? [{ id, ...health.current }],
    });
    connection.subscribe(subjects.ping(run), {
      callback: (error, ping) => void (error ?? ping.respond(JSON.stringify(status()))),
    });
  }

  /** Makes sure that no live hub has this node's name. Gives the node's record, if it has one. */
  async claim(): Promise<NodeRecord | undefined> {
    const { node, run } = this.session;
    const { entry, record } = await this.#read(node);
    this.#sequence = entry?.seq ?? 0;
    if (entry && !record) {
      throw new ChatError(
        'NATS_STREAM',
        `the record of the node ${node} is unreadable; purge the subject ${entry.subject}, or set another node.`,
      );
    }
    // Asking, rather than waiting for a lease to run out, lets a hub that was killed come back at once.
    if (record && record.run !== run && (await this.#ping(record.run))) {
      throw new ChatError(
        'NATS_NODE_TAKEN',
        `another running hub has the node name ${node}; give each hub a node of its own.`,
      );
    }
    return record;
  }

  /** Writes this node's record, and thereby holds its name. */
  save(content: Omit<NodeRecord, 'run'>): Promise<void> {
    return this.#writes.run(async () => {
      const { manager, subjects, node, run } = this.session;
      const record = JSON.stringify({ run, ...content });
      if (record === this.#saved && performance.now() - this.#savedAt < RENEW_MS) return;
      const expect = { lastSubjectSequence: this.#sequence };
      const { seq } = await manager.jetstream().publish(subjects.record(node), record, { expect });
      [this.#sequence, this.#saved, this.#savedAt] = [seq, record, performance.now()];
    });
  }

  /** Each node that has a record, by name. */
  async all(): Promise<{ name: string; seen: Date; record: NodeRecord | undefined }[]> {
    const { manager, subjects } = this.session;
    const { state } = await manager.streams.info(subjects.nodes, { subjects_filter: subjects.record() });
    const nodes = Object.keys(state.subjects ?? {})
      .map((subject) => subject.slice(subjects.nodes.length + 1))
      .sort()
      .slice(0, MOST_LISTED)
      .map(async (name) => {
        const { entry, record } = await this.#read(name);
        return entry ? { name, seen: entry.time, record } : [];
      });
    return (await Promise.all(nodes)).flat();
  }

  async list(): Promise<NodeInfo[]> {
    const nodes = (await this.all()).map(async ({ name, seen, record }) => {
      const answer = record && (await this.#ping(record.run));
      const status = answer && nodeStatus.safeParse(parseJson(answer.data)).data;
      return { name, isSelf: name === this.session.node, seen, progress: record?.progress, status };
    });
    return Promise.all(nodes);
  }

  async #read(node: string): Promise<{ entry: StoredMsg | null; record: NodeRecord | undefined }> {
    const { manager, subjects } = this.session;
    const entry = await manager.streams.getMessage(subjects.nodes, { last_by_subj: subjects.record(node) });
    return { entry, record: nodeRecord.safeParse(entry && parseJson(entry.data)).data };
  }

  async #ping(run: string): Promise<Msg | undefined> {
    try {
      return await this.session.connection.request(this.session.subjects.ping(run), '', { timeout: PING_MS });
    } catch (error) {
      const isAbsent =
        error instanceof TimeoutError || (error instanceof RequestError && error.isNoResponders());
      if (isAbsent) return undefined;
      throw error;
    }
  }
}
