import { setTimeout as sleep } from 'node:timers/promises';
import { createHealth, describeError, type HealthReporter, keepConnected, type Logger } from '@chat/api';
import mittModule from 'mitt';
import IPConnection from 'tinkerforge/lib/IPConnection.js';
import type { ConnectionConfig } from './config.js';
import { Device } from './device.js';
import { Link } from './link.js';
import { type Model, MODELS } from './models.js';
import { isUid } from './uid.js';

// mitt's types describe its CommonJS build, so under NodeNext the default import does not look callable.
const mitt = mittModule as unknown as typeof mittModule.default;

const MOST_DEVICES = 64;
const WARN_EVERY_MS = 3_600_000;
const ENUMERATION = { available: 0, started: 1, unplugged: 2 };

/** Stays connected to a Brick Daemon, and knows which of its devices answer. It is there also while the daemon is not. */
export class Stack {
  /** Such as `Brick Daemon localhost:4223`. */
  readonly name: string;
  /** `up` once the devices have had time to announce themselves. */
  readonly health: HealthReporter;
  /** `changed` follows a change of `health` or `devices`, and `input` a motion or a press. */
  readonly events = mitt<{ changed: undefined; input: { device: Device; button: number | undefined } }>();
  /** By UID. An absent one stays, to be asked again: a device behind a radio link returns without a word. */
  readonly #known = new Map<string, Device>();
  /** By UID, the names of devices that have gone, and that the console has not heard of. */
  readonly #missed = new Map<string, string>();
  #warnedAt = -Infinity;
  readonly #closing = new AbortController();
  readonly #running: Promise<void>;
  #link: Link | undefined;

  constructor(
    private readonly config: ConnectionConfig,
    private readonly log: Logger | undefined,
  ) {
    const name = (this.name = `Brick Daemon ${config.host}:${config.port}`);
    const health = (this.health = createHealth(log));
    health.watch(() => this.events.emit('changed'));
    const options = { name, health, log, signal: this.#closing.signal, backoff: { maxMs: 10_000 } };
    this.#running = keepConnected(options, (up) => this.#connect(up));
  }

  /** Those that answer now, in the order in which they were first found. */
  get devices(): Device[] {
    return [...this.#known.values()].filter(({ isPresent }) => isPresent);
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
      for (const device of this.#known.values()) {
        device.release();
        this.#lose(device, 'no connection');
      }
    });
    try {
      await link.open();
      await this.#enumerate(link);
      up();
      for (;;) await this.#askAll(link);
    } catch (error) {
      link.end(describeError(error));
      throw link.ended.reason;
    }
  }

  async #enumerate(link: Link): Promise<void> {
    for (const { uid, model } of this.#known.values()) this.#attach(link, uid, model, false);
    // A daemon that wants a secret tells nothing without it.
    let isAdmitted = Boolean(this.config.secret);
    link.library.on(IPConnection.CALLBACK_ENUMERATE, (uid: string, ...identity: unknown[]) => {
      isAdmitted = true;
      const [identifier, type] = identity.slice(-2);
      const model = MODELS.find(({ Class }) => Class.DEVICE_IDENTIFIER === identifier);
      const known = this.#known.get(uid);
      if (type === ENUMERATION.unplugged) return known && this.#lose(known, 'unplugged');
      // Every client of the daemon gets the answers to the others' enumerations too.
      const isOld = type === ENUMERATION.available && known?.isPresent && known.model === model;
      if (model && isUid(uid) && !isOld) this.#attach(link, uid, model, true);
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
  async #askAll(link: Link): Promise<void> {
    await sleep(2 * this.config.timeoutMs, null, { signal: link.ended });
    const questions = [...this.#known].map(async ([uid, device]) => {
      await device.call(['getIdentity']);
      if (!device.isPresent && this.#known.get(uid) === device) this.#attach(link, uid, device.model, true);
    });
    await Promise.allSettled(questions);
    if (this.devices.length === 0) throw new Error('its devices have stopped answering');
    // Only after a round of questions, so that neither a quick replug nor an outage of all costs a line.
    if (this.#missed.size === 0 || performance.now() - this.#warnedAt < WARN_EVERY_MS) return;
    this.#warnedAt = performance.now();
    const names = [...this.#missed.values()].join(' and ');
    this.log?.warn(`${this.name} no longer reaches ${names}. Check the cable.`);
    this.#missed.clear();
  }

  /** Always with a new object of the library's, which never forgets that a check of its identity failed. */
  #attach(link: Link, uid: string, model: Model, isPresent: boolean): void {
    if (link.ended.aborted) return;
    if (this.#known.size >= MOST_DEVICES && !this.#known.has(uid)) {
      link.end(`it has listed more than ${MOST_DEVICES} displays and motion detectors`);
      this.#missed.clear();
      return this.#known.clear();
    }
    const device: Device = new Device(link, uid, model, (reason) => this.#lose(device, reason));
    this.#known.get(uid)?.release();
    this.#known.set(uid, device);
    if (!isPresent) return;
    device.isPresent = true;
    model.listen(device.bricklet, (button) => {
      try {
        this.events.emit('input', { device, button });
      } catch (error) {
        this.log?.error(`Cannot handle an event of ${device.name}: ${describeError(error)}`);
      }
    });
    this.#missed.delete(uid);
    this.log?.info(`Found ${device.name}.`);
    this.events.emit('changed');
  }

  #lose(device: Device, reason: string): void {
    if (!device.isPresent) return;
    device.isPresent = false;
    this.#missed.set(device.uid, device.name);
    if (!this.#closing.signal.aborted) this.log?.info(`Lost ${device.name} (${reason}).`);
    this.events.emit('changed');
  }
}
