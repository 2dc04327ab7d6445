import { setTimeout as sleep } from 'node:timers/promises';
import { createHealth, describeError, type HealthReporter, keepConnected, type Logger } from '@chat/api';
import mittModule from 'mitt';
import IPConnection from 'tinkerforge/lib/IPConnection.js';
import { AttachedDevice, modelOf } from './attached-device.js';
import type { ConnectionConfig } from './config.js';
import type { Device, Model, TinkerConnection } from './connection.js';
import { Link } from './link.js';
import { isUid } from './uid.js';

// mitt's types describe its CommonJS build, so under NodeNext the default import does not look callable.
const mitt = mittModule as unknown as typeof mittModule.default;

const MOST_DEVICES = 64;
const WARN_EVERY_MS = 3_600_000;
const ENUMERATION = { available: 0, started: 1, unplugged: 2 };

interface Slot {
  readonly device: AttachedDevice;
  isPresent: boolean;
}

/** Stays connected to a Brick Daemon, and knows which of its devices answer. */
export class Stack implements TinkerConnection {
  readonly name: string;
  readonly health: HealthReporter;
  /** By UID. An absent one stays, to be asked again: a device behind a radio link returns without a word. */
  readonly #slots = new Map<string, Slot>();
  /** Devices that have gone, and that the console has not heard of. */
  readonly #missed = new Set<string>();
  #warnedAt = -Infinity;
  readonly #events = mitt<{ changed: undefined }>();
  readonly #closing = new AbortController();
  readonly #running: Promise<void>;
  #link: Link | undefined;

  constructor(
    private readonly config: ConnectionConfig,
    private readonly log: Logger | undefined,
  ) {
    this.name = `Brick Daemon ${config.host}:${config.port}`;
    this.health = createHealth(log);
    this.health.watch(() => this.#changed());
    const { name, health } = this;
    const options = { name, health, log, signal: this.#closing.signal, backoff: { maxMs: 10_000 } };
    this.#running = keepConnected(options, (up) => this.#connect(up));
  }

  get devices(): Device[] {
    return [...this.#slots.values()].filter(({ isPresent }) => isPresent).map(({ device }) => device);
  }

  watch(changed: () => void): () => void {
    this.#events.on('changed', changed);
    return () => this.#events.off('changed', changed);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#link?.end('closed');
    await this.#running;
  }

  async #connect(up: () => void): Promise<void> {
    const link = (this.#link = new Link(this.config, this.log));
    link.ended.addEventListener('abort', () => {
      // The health first, so that nobody takes the devices for unplugged.
      this.health.set('down', describeError(link.ended.reason));
      for (const slot of this.#slots.values()) {
        slot.device.release();
        this.#lose(slot, 'no connection');
      }
    });
    try {
      await link.open();
      await this.#enumerate(link);
      up();
      await this.#keepAsking(link);
    } catch (error) {
      link.end(describeError(error));
    }
    link.ended.throwIfAborted();
  }

  async #enumerate(link: Link): Promise<void> {
    for (const { device } of [...this.#slots.values()]) this.#attach(link, device.uid, device.model, false);
    // A daemon that wants a secret tells nothing without it.
    let isAdmitted = Boolean(this.config.secret);
    link.library.on(IPConnection.CALLBACK_ENUMERATE, (uid: string, ...identity: unknown[]) => {
      isAdmitted = true;
      const [identifier = 0, type] = identity.slice(-2) as number[];
      const model = modelOf(identifier);
      const slot = this.#slots.get(uid);
      if (type === ENUMERATION.unplugged) return slot && this.#lose(slot, 'unplugged');
      // Every client of the daemon gets the answers to the others' enumerations too.
      const isKnown = type === ENUMERATION.available && slot?.isPresent && slot.device.model === model;
      if (model && isUid(uid) && !isKnown) this.#attach(link, uid, model, true);
    });
    link.library.enumerate();
    // The list has no end mark. Short steps, so that a process that stalls still reads before it judges.
    for (let step = 0; step < 10; step++)
      await sleep(this.config.timeoutMs / 25, null, { signal: link.ended });
    if (this.devices.length > 0) return;
    const advice = isAdmitted ? 'or check its cable' : 'or set secret if the daemon has one';
    throw new Error(`it lists no LCD or motion detector. Plug one in, ${advice}`);
  }

  /** A silent daemon or a vanished device shows only when it is asked something. */
  async #keepAsking(link: Link): Promise<void> {
    for (;;) {
      await sleep(2 * this.config.timeoutMs, null, { signal: link.ended });
      await Promise.allSettled([...this.#slots.values()].map((slot) => this.#ask(link, slot)));
      if (this.devices.length === 0) throw new Error('its devices have stopped answering');
      this.#warnOfMissed();
    }
  }

  /** Only after a round of questions, so that neither a quick replug nor an outage of all costs a line. */
  #warnOfMissed(): void {
    const missed = [...this.#missed].flatMap((uid) => this.#slots.get(uid)?.device ?? []);
    if (missed.length === 0 || performance.now() - this.#warnedAt < WARN_EVERY_MS) return;
    this.#warnedAt = performance.now();
    this.#missed.clear();
    const names = missed.map(({ model, uid }) => `${model} ${uid}`).join(' and ');
    this.log?.warn(`${this.name} no longer reaches ${names}. Check the cable.`);
  }

  async #ask(link: Link, slot: Slot): Promise<void> {
    const { uid, model } = slot.device;
    await slot.device.call('getIdentity');
    if (!slot.isPresent && this.#slots.get(uid) === slot) this.#attach(link, uid, model, true);
  }

  /** Always with a new object of the library's, which never forgets that a check of its identity failed. */
  #attach(link: Link, uid: string, model: Model, isPresent: boolean): void {
    if (link.ended.aborted) return;
    if (this.#slots.size >= MOST_DEVICES && !this.#slots.has(uid)) {
      link.end(`it has listed more than ${MOST_DEVICES} displays and motion detectors`);
      this.#missed.clear();
      return this.#slots.clear();
    }
    const device = new AttachedDevice(link, uid, model, (reason) => this.#lose(slot, reason), this.log);
    const slot: Slot = { device, isPresent };
    this.#slots.get(uid)?.device.release();
    this.#slots.set(uid, slot);
    if (!isPresent) return;
    this.#missed.delete(uid);
    this.log?.info(`Found ${model} ${uid}.`);
    this.#changed();
  }

  #lose(slot: Slot, reason: string): void {
    if (!slot.isPresent) return;
    slot.isPresent = false;
    this.#missed.add(slot.device.uid);
    if (!this.#closing.signal.aborted)
      this.log?.info(`Lost ${slot.device.model} ${slot.device.uid} (${reason}).`);
    this.#changed();
  }

  #changed(): void {
    this.#events.emit('changed');
  }
}
