import { ChatBroker, ChatJournal, ChatListener, createHealth, EndpointHealth } from '@chat/api';
import { startHub } from '@chat/testkit';
import broker from '../src/index.js';

export const turn = () => new Promise(setImmediate);

export const texts = (messages) => messages.map(({ message }) => message);

export const numbered = (count, from = 1) => Array.from({ length: count }, (_, index) => `m${from + index}`);

/** A journal in memory, whose calls can be made to fail or to wait. */
export class FakeJournal {
  stored = [];
  cursors = new Map();
  head = 0;
  removedUpTo = 0;
  /** The number of messages in each commit that had some. */
  batches = [];
  /** The names of the methods that reject. */
  failing = new Set();
  /** Every call waits for this. */
  gate = () => undefined;
  #ids = new Set();
  #watchers = new Set();

  /** What a hub would find on disk after a crash at this moment. */
  copy() {
    const copy = Object.assign(new FakeJournal(), { head: this.head, cursors: new Map(this.cursors) });
    copy.removedUpTo = this.removedUpTo;
    copy.stored = [...this.stored];
    return copy;
  }

  async load() {
    await this.#enter('load');
    return { head: this.head, removedUpTo: this.removedUpTo, cursors: [...this.cursors.values()] };
  }

  async commit(messages, cursors) {
    await this.#enter('commit');
    for (const cursor of cursors) this.cursors.set(cursor.id, JSON.parse(JSON.stringify(cursor)));
    if (messages.length > 0) this.batches.push(messages.length);
    return messages.map((message) => {
      if (this.#ids.has(message.id)) return undefined;
      this.#ids.add(message.id);
      const { deletes } = message;
      if (deletes)
        this.stored = this.stored.filter(({ message: m }) => ![m.id, m.replaces].includes(deletes));
      this.stored.push({ position: ++this.head, message });
      return this.head;
    });
  }

  async read(range, limit) {
    await this.#enter('read');
    return this.#within(range).slice(0, Math.min(limit, 300));
  }

  async count(range) {
    await this.#enter('count');
    return this.#within(range).length;
  }

  async deleteCursor(id) {
    await this.#enter('deleteCursor');
    this.cursors.delete(id);
  }

  onRetention(removed) {
    this.#watchers.add(removed);
    return () => this.#watchers.delete(removed);
  }

  removeUpTo(upTo) {
    this.removedUpTo = Math.max(this.removedUpTo, upTo);
    this.stored = this.stored.filter(({ position }) => position > upTo);
    for (const removed of this.#watchers) removed(upTo);
  }

  #within({ after, upTo, rooms, exceptSenderId, reactions, onlyTalk }) {
    return this.stored
      .filter(
        ({ message }) => !(message.reacts && (onlyTalk || !reactions)) && !(message.deletes && onlyTalk),
      )
      .filter(({ position }) => position > after && position <= upTo)
      .filter(
        ({ message }) => message.senderId !== exceptSenderId && (rooms?.includes(message.room) ?? true),
      );
  }

  async #enter(method) {
    await this.gate();
    if (this.failing.has(method)) throw new Error('the disk is full');
  }
}

/** A test hub with the broker, and the journal if one is given. */
export async function start(journal, options = {}) {
  const hub = await startHub({ ...options, bundles: { broker, ...options.bundles } });
  const service = hub.get(ChatBroker);
  const drain = () => service.drain({ timeoutMs: 20_000 });
  const removeJournal = journal && hub.provide(ChatJournal, journal);
  await drain();
  return Object.assign(hub, {
    broker: service,
    drain,
    removeJournal,
    sendAll: (all, fields) => Promise.all(all.map((text) => hub.send(text, fields))),
    endpoint: (id = 'irc') => service.status().endpoints.find((endpoint) => endpoint.id === id),
  });
}

/** A durable listener that keeps each message pending until the test settles it, or `flow` is called. */
export function connect(hub, properties = {}, state = 'up') {
  const { id = 'irc' } = properties;
  const health = createHealth();
  health.set(state);
  let isFlowing = false;
  const [seen, pending] = [[], []];
  const onMessage = ({ message }) => {
    seen.push(message);
    return isFlowing
      ? Promise.resolve()
      : new Promise((resolve, reject) => pending.push({ message, resolve, reject }));
  };
  const withdrawHealth = hub.provide(EndpointHealth, health, { id });
  const withdraw = hub.provide(ChatListener, { onMessage }, { id, durable: true, ...properties });
  return {
    seen,
    pending,
    health,
    flow() {
      isFlowing = true;
      for (const { resolve } of pending.splice(0)) resolve();
      return this;
    },
    leave: () => withdraw().then(withdrawHealth),
  };
}

/** Fakes both clocks and the broker's housekeeping timer, and nothing else. */
export function fakeClock(jest) {
  const doNotFake = [
    'setImmediate',
    'clearImmediate',
    'setTimeout',
    'clearTimeout',
    'nextTick',
    'queueMicrotask',
    'hrtime',
  ];
  jest.useFakeTimers({ doNotFake });
}
