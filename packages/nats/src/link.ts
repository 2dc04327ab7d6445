import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Channel,
  ChatError,
  type ChatMessage,
  type Endpoint,
  keepConnected,
  type MemberList,
  type MessageHolder,
  type Problem,
  routeTo,
} from '@chat/api';
import { jetstreamManager } from '@nats-io/jetstream';
import { type Context, createContext, type Session } from './context.js';
import { Eraser, lookAhead } from './deleting/eraser.js';
import type { Host } from './host.js';
import { openReader } from './in/reader.js';
import { Receiver } from './in/receiver.js';
import { dial } from './jetstream/dial.js';
import { explain, reasonOf } from './jetstream/explain.js';
import { ensureStreams } from './jetstream/streams.js';
import { HeldRooms } from './out/held-rooms.js';
import { checkOwnEntries } from './out/own-entries.js';
import { Publisher } from './out/publisher.js';
import { answerForMembers, askForMembers } from './peers/members.js';
import { answerPings, nodeLines } from './peers/nodes.js';
import { Checkpoints } from './progress/checkpoints.js';
import { claimRecord } from './progress/node-record.js';
import { resume } from './progress/resume.js';
import { MOST_PER_ENTRY } from './wire.js';

const REQUEST_MS = 3_000;
/** The longest that each step of closing may take. */
const MOMENT_MS = 1_000;
/** Progress is saved at most so often. A crash reads again what came in since. */
const SAVE_MS = 250;

/** A hub's link to the others. Whatever fails ends the connection, and the next one takes stock and carries on. */
export class Link implements Channel {
  readonly listener = routeTo(() => this.endpoints);
  readonly endpoints: readonly Endpoint[];
  readonly holder: MessageHolder = {
    forget: (deletion) => this.#eraser.forget(deletion),
    withhold: (id) => this.#publisher.withhold(id),
    leftovers: (deletions) => this.#eraser.leftovers(deletions),
  };
  readonly #stop = new AbortController();
  readonly #context: Context;
  readonly #eraser: Eraser;
  readonly #publisher: Publisher;
  readonly #held: HeldRooms;
  readonly #receiver: Receiver;
  readonly #checkpoints: Checkpoints;
  readonly #running: Promise<void>;
  /** Set while the link is up. */
  #up: { readonly session: Session; readonly saveRecord: () => Promise<void> } | undefined;

  constructor(host: Host) {
    const context = (this.#context = createContext(host, this.#stop.signal));
    const { id, health, log, stop: signal } = context;
    const { rooms, servers } = host.settings;
    this.#eraser = new Eraser(context);
    this.#publisher = new Publisher(context);
    this.#held = new HeldRooms(context, this.#publisher);
    this.#receiver = new Receiver(context, this.#eraser);
    this.#checkpoints = new Checkpoints(context, this.#receiver);
    const listener = { onMessage: (message: ChatMessage) => this.#send(message) };
    this.endpoints = [
      { id, rooms, durable: true, reactions: true, concurrency: MOST_PER_ENTRY, health, listener },
    ];
    this.#running = keepConnected(
      { name: `NATS at ${servers.join(', ')}`, signal, health, log, backoff: { firstMs: 250, maxMs: 5_000 } },
      (up) =>
        this.#connect(up).catch((error: unknown) => {
          throw explain(error);
        }),
    );
  }

  readonly close = async (): Promise<void> => {
    await moment(Promise.all([this.#receiver.close(), this.#up && this.#publisher.emptied()]));
    await moment(this.#checkpoints.save());
    await moment(this.#up?.saveRecord());
    this.#stop.abort();
    this.#publisher.close();
    await moment(this.#running);
  };

  problems(): Problem[] {
    const texts = [...this.#held.problems(), ...this.#eraser.problems()];
    return texts.map((text) => ({ subject: this.#context.id, text, level: 'fault' }));
  }

  nodes(): Promise<string[]> {
    return this.#ask(nodeLines);
  }

  /** Who is in the room in the other hubs. */
  async members(room: string): Promise<MemberList[]> {
    if (this.#context.settings.rooms?.includes(room) === false) return [];
    return this.#ask((session) => askForMembers(session, room));
  }

  /** A link that was stopped was not told to forget. Its mailbox, which is durable, brings it the deletion. */
  #send(message: ChatMessage): Promise<void> {
    if (message.deletes === undefined) return this.#held.add(message);
    return Promise.all([this.#eraser.forget(message), this.#held.add(message)]).then(() => undefined);
  }

  async #ask<T>(question: (session: Session) => Promise<T>): Promise<T> {
    let reason = this.#context.health.current.reason ?? 'still connecting';
    try {
      if (this.#up) return await question(this.#up.session);
    } catch (error) {
      reason = reasonOf(error);
    }
    throw new ChatError('NATS_DOWN', `The node ${this.#context.node} cannot list the others: ${reason}.`);
  }

  async #connect(up: () => void): Promise<void> {
    const { stop, settings } = this.#context;
    const connection = await dial(this.#context);
    const over = new AbortController();
    setMaxListeners(0, over.signal);
    const hangUp = (): void => void connection.close();
    stop.addEventListener('abort', hangUp);
    try {
      stop.throwIfAborted();
      const options = { domain: settings.domain, timeout: REQUEST_MS, checkAPI: false };
      const manager = await jetstreamManager(connection, options);
      const session = { ...this.#context, connection, manager, signal: over.signal };
      const error = await Promise.race([connection.closed(), this.#relay(session, up)]);
      if (error) throw error;
    } finally {
      // If NATS comes back without the last entries, only this tells that they were there.
      if (!stop.aborted) void this.#checkpoints.save();
      this.#up = undefined;
      stop.removeEventListener('abort', hangUp);
      over.abort();
      hangUp();
    }
  }

  async #relay(session: Session, up: () => void): Promise<void> {
    const { hub, sessions, progress, signal } = session;
    const [receiver, checkpoints] = [this.#receiver, this.#checkpoints];
    // Then the store is there, and every listener hears what the hub has missed.
    await hub?.ready;
    await ensureStreams(session);
    // The journal says why it cannot be read.
    await this.#eraser.restore().catch(() => undefined);
    sessions.begin(session);
    answerPings(session);
    answerForMembers(session);

    const record = await claimRecord(session);
    const saveRecord = (): Promise<void> => record.write(checkpoints.record);
    await checkpoints.load(record.found);
    await receiver.settled;
    const { config, expired } = await resume(session);
    // A new node's place is saved before it is up. A full disk can hold a checkpoint up, but not the link.
    await moment(checkpoints.save());
    await saveRecord();
    const newestOwn = await checkOwnEntries(session, expired);
    if (checkpoints.isRestored) receiver.ownUpTo ??= newestOwn?.seq ?? 0;

    await lookAhead(session);
    const readers = await Promise.all(
      Object.entries(progress.positions).map(([filter, at]) => openReader(session, receiver, filter, at)),
    );
    signal.throwIfAborted();
    this.#up = { session, saveRecord };
    up();
    await Promise.all([
      this.#publisher.run(session, config, newestOwn),
      // Apart, so that the record holds the node's name while a checkpoint waits for a full disk.
      repeat(() => checkpoints.save(), signal),
      repeat(saveRecord, signal),
      ...readers.map((read) => read()),
    ]);
  }
}

async function repeat(save: () => Promise<void>, signal: AbortSignal): Promise<never> {
  for (;;) {
    await sleep(SAVE_MS, undefined, { signal });
    await save();
  }
}

/** Waits for `work`, but not for long, and whatever its outcome. */
function moment(work: Promise<unknown> | undefined): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, MOMENT_MS);
    void Promise.allSettled([work]).then(() => resolve(clearTimeout(timer)));
  });
}
