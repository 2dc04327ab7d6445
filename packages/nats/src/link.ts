import { createHash, randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Channel,
  ChatError,
  type ChatMessage,
  createHealth,
  type Deletion,
  describeError,
  type Endpoint,
  keepConnected,
  type MemberList,
  type MessageHolder,
  type Problem,
  routeTo,
} from '@chat/api';
import { jetstreamManager } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import { Arrivals } from './arrivals.js';
import { Checkpoints } from './checkpoints.js';
import type { NatsSettings } from './config.js';
import type { Context, Host, Session } from './context.js';
import { Deleted } from './deleted.js';
import { dial } from './dial.js';
import { Eraser } from './eraser.js';
import { explain } from './explain.js';
import { Files } from './files.js';
import { HeldRooms } from './held-rooms.js';
import { Losses } from './losses.js';
import { answerForMembers, askForMembers } from './members.js';
import { Mended } from './mended.js';
import { NodeRecords } from './node-records.js';
import { OwnEntries } from './own-entries.js';
import { Publisher } from './publisher.js';
import { Reader } from './reader.js';
import { Receiver } from './receiver.js';
import type { NodeInfo } from './record-format.js';
import { resume } from './resume.js';
import { Sessions } from './sessions.js';
import { ensureStreams } from './streams.js';
import { Subjects } from './subjects.js';
import { MOST_PER_ENTRY } from './wire.js';

const REQUEST_MS = 3_000;
/** The longest that each step of closing may take. */
const MOMENT_MS = 1_000;
/** Progress is saved at most so often. A crash reads again what came in since. */
const SAVE_MS = 250;

/** A hub's link to the others. Whatever fails ends the connection, and the next one takes stock and carries on. */
export class Link implements Channel, MessageHolder {
  readonly listener = routeTo(() => this.endpoints);
  readonly endpoints: readonly Endpoint[];
  readonly #stop = new AbortController();
  readonly #context: Context;
  readonly #held: HeldRooms;
  readonly #arrivals: Arrivals;
  readonly #eraser: Eraser;
  readonly #checkpoints: Checkpoints;
  readonly #losses: Losses;
  readonly #publisher: Publisher;
  readonly #receiver: Receiver;
  readonly #running: Promise<void>;
  /** Set while the link is up. */
  #records: NodeRecords | undefined;

  constructor(settings: NatsSettings, host: Host) {
    const { log, folder } = host;
    const { node = defaultNode(folder), rooms, stream, servers } = settings;
    // The stream is the destination, whichever of its servers leads there.
    const id = `nats:${stream}`;
    const [health, subjects, stop] = [createHealth(log), new Subjects(stream), this.#stop.signal];
    const progress = { created: '', positions: {}, trail: [], published: 0, invalid: 0, missed: 0 };
    const shared = {
      subjects,
      progress,
      health,
      deleted: new Deleted(),
      sessions: new Sessions<Session>(stop),
    };
    const context = (this.#context = { id, node, run: randomUUID(), settings, host, stop, ...shared });
    const losses = (this.#losses = new Losses(context));
    const files = new Files(context, losses);
    this.#checkpoints = new Checkpoints(context, losses);
    this.#eraser = new Eraser(context);
    this.#publisher = new Publisher(context);
    this.#held = new HeldRooms(context, this.#publisher, files, losses);
    this.#arrivals = new Arrivals(context, files, this.#eraser);
    this.#receiver = new Receiver(context, this.#arrivals, losses);
    const listener = { onMessage: (message: ChatMessage) => this.#send(message) };
    this.endpoints = [
      { id, rooms, durable: true, reactions: true, concurrency: MOST_PER_ENTRY, health, listener },
    ];
    const name = `NATS at ${servers.join(', ')}`;
    this.#running = keepConnected(
      { name, signal: stop, health, log, backoff: { firstMs: 250, maxMs: 5_000 } },
      (up) =>
        this.#connect(up).catch((error: unknown) => {
          throw explain(error);
        }),
    );
  }

  readonly close = async (): Promise<void> => {
    await moment(Promise.all([this.#receiver.close(), this.#records && this.#publisher.emptied()]));
    await moment(this.#checkpoint());
    await moment(this.#records?.save(this.#checkpoints.record));
    this.#stop.abort();
    this.#publisher.close();
    await moment(this.#running);
  };

  forget(deletion: Deletion): Promise<void> {
    return this.#eraser.forget(deletion);
  }

  withhold(id: string): void {
    this.#publisher.withhold(id);
  }

  leftovers(deletions: readonly Deletion[]): Promise<string[]> {
    return this.#eraser.leftovers(deletions);
  }

  problems(): Problem[] {
    return [...this.#held.problems(), ...this.#eraser.problems()];
  }

  nodes(): Promise<NodeInfo[]> {
    return this.#ask((records) => records.list());
  }

  /** Who is in the room in the other hubs. */
  async members(room: string): Promise<MemberList[]> {
    if (this.#context.settings.rooms?.includes(room) === false) return [];
    return this.#ask((records) => askForMembers(records, room));
  }

  /** A link that was stopped was not told to forget. Its mailbox, which is durable, brings it the deletion. */
  async #send(message: ChatMessage): Promise<void> {
    const { deletes } = message;
    if (deletes === undefined) return this.#held.add(message);
    await Promise.all([this.forget({ ...message, deletes }), this.#held.add(message)]);
  }

  async #ask<T>(question: (records: NodeRecords) => Promise<T>): Promise<T> {
    let reason = this.#context.health.current.reason ?? 'still connecting';
    try {
      if (this.#records) return await question(this.#records);
    } catch (error) {
      reason = describeError(explain(error)).replace(/\.$/, '');
    }
    throw new ChatError('NATS_DOWN', `The node ${this.#context.node} cannot list the others: ${reason}.`);
  }

  async #connect(up: () => void): Promise<void> {
    const connection = await dial(this.#context);
    const over = new AbortController();
    const hangUp = (): void => void connection.close();
    this.#stop.signal.addEventListener('abort', hangUp);
    try {
      this.#stop.signal.throwIfAborted();
      const error = await Promise.race([connection.closed(), this.#relay(connection, up, over.signal)]);
      if (error) throw error;
    } finally {
      // If NATS comes back without the last entries, only this tells that they were there.
      if (!this.#stop.signal.aborted) void this.#checkpoint();
      this.#records = undefined;
      this.#stop.signal.removeEventListener('abort', hangUp);
      over.abort();
      hangUp();
    }
  }

  async #relay(connection: NatsConnection, up: () => void, signal: AbortSignal): Promise<void> {
    const [context, receiver] = [this.#context, this.#receiver];
    const { node, host, progress, settings } = context;
    await host.ready;
    const { domain } = settings;
    const manager = await jetstreamManager(connection, { domain, timeout: REQUEST_MS, checkAPI: false });
    const session = { ...context, connection, manager, signal };
    const { created } = await ensureStreams(session);
    // The journal says why it cannot be read.
    await this.#eraser.restore().catch(() => undefined);
    context.sessions.begin(session);
    answerForMembers(session);
    const records = new NodeRecords(session);
    await this.#checkpoints.load(await records.claim());
    await receiver.settled();

    const mended = new Mended(session, created);
    const own = new OwnEntries(session, mended);
    const found = await resume(session, own);
    if (found.isNew) host.log?.info(`The node ${node} is new to NATS, and starts at the present.`);
    if (this.#checkpoints.isRestored) receiver.ownUpTo ??= found.newestOwn?.seq ?? 0;
    if (found.isRewound) this.#losses.streamRewound();
    // A new node's place is saved before it is up. A full disk can hold a checkpoint up, but not the link.
    await moment(this.#checkpoint());
    await records.save(this.#checkpoints.record);
    // Only once the others are told of a loss is it forgotten here.
    progress.published = found.hasLostOwn
      ? await this.#losses.ownEntriesLost(session)
      : (found.newestOwn?.seq ?? 0);

    await this.#eraser.lookAhead(session);
    const readers = await Promise.all(
      Object.entries(progress.positions).map(([filter, at]) =>
        new Reader(filter, at, session, receiver, mended).open(),
      ),
    );
    const limits = [connection.info?.max_payload ?? 0, found.config.max_msg_size].filter(
      (limit) => limit > 0,
    );
    const capacity = { maxBytes: Math.min(...limits), isReplicated: found.config.num_replicas > 1 };
    signal.throwIfAborted();
    this.#records = records;
    up();
    await Promise.all([
      this.#publisher.run(own, found.newestOwn, capacity, signal),
      // Apart, so that the record holds the node's name while a checkpoint waits for a full disk.
      repeat(() => this.#checkpoint(), signal),
      repeat(() => records.save(this.#checkpoints.record), signal),
      ...readers.map((read) => read()),
    ]);
  }

  /** Makes the present progress the checkpoint, once all that it covers is safe. */
  #checkpoint(): Promise<void> {
    return this.#checkpoints.save(Promise.all([this.#arrivals.safe, this.#losses.safe]));
  }
}

async function repeat(save: () => Promise<void>, signal: AbortSignal): Promise<never> {
  for (;;) {
    await sleep(SAVE_MS, undefined, { signal });
    await save();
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
