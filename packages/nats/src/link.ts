import { createHash, randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import {
  type Channel,
  ChatError,
  createHealth,
  describeError,
  type Endpoint,
  keepConnected,
  type Logger,
  routeTo,
  type Send,
} from '@chat/api';
import { jetstreamManager } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import type { NatsSettings } from './config.js';
import { dial } from './dial.js';
import { explain } from './explain.js';
import { Inbox } from './inbox.js';
import { Outbox } from './outbox.js';
import { Reader } from './reader.js';
import type { NodeInfo, NodeStatus } from './records.js';
import { type Identity, Roster } from './roster.js';
import { ensureStreams } from './streams.js';
import { Subjects } from './subjects.js';
import { MOST_PER_ENTRY } from './wire.js';

const REQUEST_MS = 3_000;
/** The longest that each step of closing may take. */
const MOMENT_MS = 1_000;

/** What a link needs of its surroundings. */
export interface Surroundings {
  readonly send: Send;
  readonly log: Logger | undefined;
  /** Tells this hub from others on its host, if `node` is not set. */
  readonly folder: string;
  /** Nothing is handed in before this resolves, so that every listener is there to hear what the hub missed. */
  readonly ready?: Promise<void>;
  /** The endpoints that other hubs are told of. Default: the link's own. */
  readonly endpoints?: () => Readonly<NodeStatus['endpoints']>;
}

/** A hub's link to the others. Whatever fails ends the connection, and the next one takes stock and carries on. */
export class Link implements Channel {
  readonly listener = routeTo(() => this.endpoints);
  readonly endpoints: readonly Endpoint[];
  readonly #health = createHealth();
  readonly #stop = new AbortController();
  readonly #subjects: Subjects;
  readonly #self: Identity;
  readonly #outbox: Outbox;
  readonly #inbox: Inbox;
  readonly #log: Logger | undefined;
  readonly #ready: Promise<void> | undefined;
  readonly #running: Promise<void>;
  /** Set while the link is up. */
  #roster: Roster | undefined;

  constructor(
    private readonly settings: NatsSettings,
    { send, log, folder, ready, endpoints }: Surroundings,
  ) {
    const { node = defaultNode(folder), rooms, stream, servers } = settings;
    // The stream is the destination, whichever of its servers leads there.
    const id = `nats:${stream}`;
    const health = this.#health;
    const subjects = (this.#subjects = new Subjects(stream));
    const status = (): NodeStatus => ({
      rooms,
      endpoints: [...(endpoints?.() ?? [{ id, ...health.current }])],
    });
    this.#self = { node, run: randomUUID(), status };
    this.#log = log;
    this.#ready = ready;
    this.#outbox = new Outbox(node, subjects);
    this.#inbox = new Inbox({ node, subjects, rooms, senderId: id, send, log });
    const listener = { onMessage: this.#outbox.add };
    this.endpoints = [{ id, rooms, durable: true, concurrency: MOST_PER_ENTRY, health, listener }];
    const name = `NATS at ${servers.join(', ')}`;
    this.#running = keepConnected(
      { name, signal: this.#stop.signal, health, log, backoff: { firstMs: 250, maxMs: 5_000 } },
      (up) =>
        this.#connect(up).catch((error: unknown) => {
          throw explain(error);
        }),
    );
  }

  readonly close = async (): Promise<void> => {
    await moment(Promise.all([this.#inbox.close(), this.#roster && this.#outbox.emptied()]));
    await moment(this.#roster?.save(this.#inbox.progress));
    this.#stop.abort();
    this.#outbox.close();
    await moment(this.#running);
  };

  async nodes(): Promise<NodeInfo[]> {
    let reason = this.#health.current.reason ?? 'still connecting';
    try {
      if (this.#roster) return await this.#roster.list();
    } catch (error) {
      reason = describeError(explain(error)).replace(/\.$/, '');
    }
    throw new ChatError('NATS_DOWN', `The node ${this.#self.node} cannot list the others: ${reason}.`);
  }

  async #connect(up: () => void): Promise<void> {
    const connection = await dial(this.settings, this.#self.node, this.#stop.signal);
    const over = new AbortController();
    const hangUp = (): void => void connection.close();
    this.#stop.signal.addEventListener('abort', hangUp);
    try {
      this.#stop.signal.throwIfAborted();
      const error = await Promise.race([connection.closed(), this.#relay(connection, up, over.signal)]);
      if (error) throw error;
    } finally {
      this.#roster = undefined;
      this.#stop.signal.removeEventListener('abort', hangUp);
      over.abort();
      hangUp();
    }
  }

  async #relay(connection: NatsConnection, up: () => void, signal: AbortSignal): Promise<void> {
    const [subjects, inbox] = [this.#subjects, this.#inbox];
    const manager = await jetstreamManager(connection, { timeout: REQUEST_MS, checkAPI: false });
    await ensureStreams(manager, subjects, this.settings, this.#log);
    const roster = new Roster(connection, manager, subjects, this.#self);
    const inherited = await roster.inherit();
    await inbox.settled();
    // Only now, or a position could be ahead of what this says of the stream.
    const stream = await manager.streams.info(subjects.stream);
    inbox.resume(stream, inherited);
    await roster.save(inbox.progress);

    const reading = { connection, manager, stream: subjects.stream, node: this.#self.node, inbox, signal };
    const readers = await Promise.all(
      Object.entries(inbox.progress.positions).map(([filter, at]) => new Reader(filter, at, reading).open()),
    );
    const limits = [connection.info?.max_payload ?? 0, stream.config.max_msg_size].filter(
      (limit) => limit > 0,
    );
    const capacity = { maxBytes: Math.min(...limits), isReplicated: stream.config.num_replicas > 1 };
    await this.#ready;
    signal.throwIfAborted();
    this.#roster = roster;
    up();
    await Promise.all([
      this.#outbox.run(manager, capacity, signal),
      roster.keep(inbox.progress, signal),
      ...readers.map((read) => read()),
    ]);
  }
}

/** Two hubs cannot share a data folder, so this is unique, and it stays the same while neither changes. */
function defaultNode(folder: string): string {
  const host = hostname().replace(/[^\w-]/g, '-');
  return `${host.slice(0, 50)}-${createHash('sha256').update(folder).digest('hex').slice(0, 6)}`;
}

/** Waits for `work`, but not for long, and whatever its outcome. */
function moment(work: Promise<unknown> | undefined): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, MOMENT_MS);
    void Promise.allSettled([work]).then(() => resolve(clearTimeout(timer)));
  });
}
