import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { ChatJournal } from '@chat/api';
import { connect, FakeJournal, start, turn } from '../test/broker.fixture.js';

const LISTENERS = [
  { id: 'all', concurrency: 200 },
  { id: 'dev', rooms: ['dev'], concurrency: 50 },
  { id: 'irc', rooms: ['main'], concurrency: 100, catchUp: { maxAgeMs: 1e9, maxCount: 20 } },
];

const who = fc.nat(LISTENERS.length - 1);
const step = (name, ...parameters) => fc.tuple(fc.constant(name), ...parameters);
const send = step(
  'send',
  fc.constantFrom(1, 2, 30, 2_300),
  fc.constantFrom('main', 'dev'),
  fc.constantFrom('test', 'all'),
);
const COMMON = [
  send,
  send,
  step('settle', who, fc.integer({ min: 1, max: 250 })),
  step('settle', who, fc.integer({ min: 1, max: 3 })),
  step('presence', who),
  step('health', who),
  step('wait'),
  step('wait'),
];

/** A hub and its listeners, and all that was sent to them and that they settled. Messages are their own numbers. */
class World {
  sent = [];
  sending = [];
  settled = LISTENERS.map(() => []);
  journal = new FakeJournal();
  everyPeer = [];
  /** For each deleted message, how often it had been handed over by then. */
  deleted = new Map();
  /** How many messages each listener may see again, because of crashes. */
  repeats = LISTENERS.map(() => 0);

  async start(hasJournal) {
    this.journal.gate = turn;
    this.hub = await start(hasJournal ? this.journal : undefined);
    this.removeJournal = this.hub.removeJournal;
    this.peers = LISTENERS.map((properties) => this.connect(properties));
    await turn().then(turn).then(turn);
    return this;
  }

  send(count, room, senderId) {
    const batch = Array.from({ length: count }, () => String(this.sent.push({ room, senderId }) - 1));
    this.sending.push(Promise.all(batch.map((id) => this.hub.send(id, { id, room, senderId }))));
  }

  async takeBack(back) {
    const n = this.sent.length - 1 - back;
    if (n < 0 || this.deleted.has(n) || this.sent[n].isDeletion) return;
    const { room } = this.sent[n];
    const text = String(this.sent.push({ room, senderId: 'test', isDeletion: true }) - 1);
    await this.hub.send(text, { room, deletes: String(n) });
    this.deleted.set(n, this.timesSeen(n));
  }

  timesSeen(n) {
    return this.everyPeer.flatMap(({ seen }) => seen).filter((text) => text === String(n)).length;
  }

  connect(properties) {
    this.everyPeer.push(connect(this.hub, properties));
    return this.everyPeer.at(-1);
  }

  settle(index, count) {
    for (const { message, resolve, reject } of this.peers[index]?.pending.splice(0, count) ?? []) {
      if (!message.includes('skipped')) this.settled[index].push(Number(message));
      if (message.endsWith('7')) reject(new Error('unlucky'));
      else resolve();
    }
    return Promise.resolve();
  }

  async presence(index) {
    await this.peers[index]?.leave();
    this.peers[index] = this.peers[index] ? undefined : this.connect(LISTENERS[index]);
  }

  health(index) {
    const health = this.peers[index]?.health;
    health?.set(health.current.state === 'up' ? 'down' : 'up');
  }

  wait = turn;

  async toggleJournal() {
    await this.removeJournal?.();
    this.removeJournal = this.removeJournal ? undefined : this.hub.provide(ChatJournal, this.journal);
  }

  toggleFailure() {
    if (!this.journal.failing.delete('commit')) this.journal.failing.add('commit');
  }

  async mendJournal() {
    this.journal.failing.clear();
    await this.removeJournal?.();
    this.hub.provide(ChatJournal, this.journal);
  }

  retention(keep) {
    this.journal.removeUpTo(this.journal.head - keep);
  }

  async restart(how) {
    await Promise.all(this.sending);
    const onDisk = this.journal.copy();
    await this.hub.stop();
    if (how === 'crash') {
      this.journal = onDisk;
      this.repeats = this.repeats.map((count, index) => count + LISTENERS[index].concurrency);
    }
    await this.start(true);
  }

  async play(steps) {
    for (const [name, ...parameters] of steps) {
      await this[name](...parameters);
      this.checkCounts();
    }
    await Promise.all(this.sending);
    for (const index of LISTENERS.keys()) {
      if (!this.peers[index]) await this.presence(index);
      this.peers[index].health.set('up');
    }
    for (let turns = 0; !(await this.hub.broker.drain({ timeoutMs: 0 })); turns++) {
      if (turns > 10_000) throw new Error(`stuck at ${JSON.stringify(this.hub.broker.status())}`);
      for (const index of LISTENERS.keys()) await this.settle(index, Infinity);
      await turn();
    }
    this.checkCounts();
  }

  checkCounts() {
    for (const { accepted, delivered, waiting, refused, skipped } of this.hub.broker.status().endpoints) {
      expect(delivered + waiting + refused + skipped).toBe(accepted);
      expect(waiting).toBeGreaterThanOrEqual(0);
    }
  }

  meantFor({ id, rooms }) {
    return [...this.sent.keys()].filter(
      (n) => this.sent[n].senderId !== id && (rooms?.includes(this.sent[n].room) ?? true),
    );
  }
}

const isAscending = (numbers) => numbers.every((number, index) => index === 0 || number > numbers[index - 1]);

function forAll(steps, check, runs = 40) {
  const plays = fc.array(fc.oneof(...steps), { minLength: 10, maxLength: 40, size: 'max' });
  const { SEED = '5', RUNS = runs } = process.env;
  return fc.assert(fc.asyncProperty(plays, check), { seed: Number(SEED), numRuns: Number(RUNS) });
}

test('keeps the order and accounts for every message, while listeners and the journal come, fail and go', () =>
  forAll(
    [...COMMON, step('toggleJournal'), step('toggleFailure'), step('retention', fc.nat(1_500))],
    async (steps) => {
      const world = await new World().start(false);
      const toggles = steps.filter(([name]) => name === 'toggleJournal').length;
      // A backlog in a journal that never comes back would wait for ever.
      await world.play(toggles > 0 && toggles % 2 === 0 ? [...steps, ['toggleJournal']] : steps);
      LISTENERS.forEach((listener, index) => {
        const [meant, settled] = [world.meantFor(listener), world.settled[index]];
        const { accepted, delivered, refused } = world.hub.endpoint(listener.id);
        expect([accepted, delivered + refused]).toEqual([meant.length, settled.length]);
        expect(isAscending(settled)).toBe(true);
        expect(new Set([...meant, ...settled]).size).toBe(meant.length);
      });
      await world.hub.stop();
    },
  ));

test('hands over nothing that was deleted, and everything else', () =>
  forAll(
    [...COMMON, step('takeBack', fc.nat(40)), step('takeBack', fc.nat(3_000))],
    async (steps) => {
      const world = await new World().start(true);
      await world.play(steps);
      LISTENERS.forEach((listener, index) => {
        const meant = world.meantFor(listener);
        const kept = (numbers) => numbers.filter((n) => !world.deleted.has(n));
        // One that was deleted before it was accepted never reached a mailbox.
        const { accepted } = world.hub.endpoint(listener.id);
        expect(accepted).toBeGreaterThanOrEqual(kept(meant).length);
        expect(accepted).toBeLessThanOrEqual(meant.length);
        const owed = (numbers) => kept(numbers).filter((n) => !listener.catchUp || world.sent[n].isDeletion);
        expect(owed(world.settled[index]).join()).toBe(owed(meant).join());
      });
      for (const [n, seenBefore] of world.deleted) expect(world.timesSeen(n)).toBe(seenBefore);
      await world.hub.stop();
    },
    15,
  ));

test('gets every deletion into the journal and to its listeners, while the journal comes, fails and goes', () =>
  forAll(
    [...COMMON, step('takeBack', fc.nat(40)), step('toggleJournal'), step('toggleFailure')],
    async (steps) => {
      const world = await new World().start(true);
      await world.play([...steps, ['mendJournal']]);
      const deletions = (numbers) => [...new Set(numbers)].filter((n) => world.sent[n].isDeletion);
      LISTENERS.forEach((listener, index) =>
        expect(deletions(world.settled[index])).toEqual(deletions(world.meantFor(listener))),
      );
      for (const [n, seenBefore] of world.deleted) expect(world.timesSeen(n)).toBe(seenBefore);
      expect(world.journal.stored.filter(({ message }) => world.deleted.has(Number(message.id)))).toEqual([]);
      await world.hub.stop();
    },
    15,
  ));

test('loses nothing through restarts and crashes, and repeats at most what a crash found in flight', () =>
  forAll([...COMMON, step('restart', fc.constantFrom('clean', 'crash'))], async (steps) => {
    const world = await new World().start(true);
    await world.play(steps);
    LISTENERS.forEach((listener, index) => {
      const firsts = [...new Set(world.settled[index])];
      if (listener.catchUp) expect(isAscending(firsts)).toBe(true);
      else expect(firsts.join()).toBe(world.meantFor(listener).join());
      expect(world.settled[index].length - firsts.length).toBeLessThanOrEqual(world.repeats[index]);
    });
    await world.hub.stop();
  }));
