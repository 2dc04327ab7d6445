import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Bricklet } from './bricklet.js';
import { Client } from './client.js';
import { Detector, DetectorV2 } from './detectors.js';
import { Lcd, Lcd128x64, Lcd20x4 } from './lcds.js';
import { type Answer, type Header, uidNumber } from './wire.js';

/** The devices that can be plugged in, with the UID that each gets unless it is given another. */
export const MODELS = {
  lcd20x4: { uid: 'Lcd', identifier: 212, Class: Lcd20x4 },
  lcd128x64: { uid: 'Big', identifier: 298, Class: Lcd128x64 },
  motion: { uid: 'Mo1', identifier: 233, Class: Detector },
  motion2: { uid: 'Mo2', identifier: 292, Class: DetectorV2 },
};

export type BrickletModel = keyof typeof MODELS;

export interface BrickDaemonOptions {
  /** On 127.0.0.1. Default: a free one. */
  readonly port?: number;
  readonly secret?: string;
  /** Default: `lcd20x4` and `motion2`. */
  readonly devices?: readonly BrickletModel[];
}

const MOST_CLIENTS = 32;
const ENUMERATE = { request: 254, callback: 253, available: 0, started: 1, unplugged: 2 };
const QUIET = { steps: 4, stepMs: 10, mostSteps: 200 };

/** A Brick Daemon with simulated devices, which speaks the real TCP protocol and fails on request. */
export class Daemon {
  /** While true, connections stay open and nothing is read or sent. */
  isSilent = false;
  /** While true, it hangs up on each new connection. Unlike `close`, this lets nobody else take its port. */
  isRefusing = false;
  /** How many of the next requests to a device are carried out but not answered. */
  repliesToLose = 0;
  /** Connections and requests so far. */
  readonly counts = { connections: 0, requests: 0 };
  /** Known once it listens. */
  port = 0;
  readonly #devices = new Map<number, Bricklet>();
  readonly #clients = new Set<Client>();
  readonly #server = createServer({ noDelay: true }, (socket) => this.#accept(socket));

  constructor(private readonly secret: string | undefined) {
    this.#server.maxConnections = MOST_CLIENTS;
  }

  /** The settings of the PID `tf` that reach it, without the secret. */
  get settings(): { host: string; port: number } {
    return { host: '127.0.0.1', port: this.port };
  }

  get clients(): number {
    return this.#clients.size;
  }

  get devices(): Bricklet[] {
    return [...this.#devices.values()];
  }

  /** The displays that are plugged in. */
  get lcds(): Lcd[] {
    return this.devices.filter((device) => device instanceof Lcd);
  }

  get detectors(): Detector[] {
    return this.devices.filter((device) => device instanceof Detector);
  }

  /** The rows of the first display, without trailing spaces. */
  get screen(): string[] {
    return this.lcds[0]?.rows.map((row) => row.trimEnd()) ?? [];
  }

  /** Listens; after `close`, on the same port as before. */
  async open(): Promise<void> {
    if (this.#server.listening) return;
    await once(this.#server.listen(this.port, '127.0.0.1'), 'listening');
    this.port = (this.#server.address() as AddressInfo).port;
  }

  /** Cuts the connections, and refuses new ones until `open`. The devices keep their state. */
  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.#server.close(resolve));
    this.cut();
    await closed;
  }

  /** Cuts the connections, and still takes new ones. */
  cut(): void {
    for (const { socket } of this.#clients) socket.destroy();
  }

  /** Sends bytes to every client as they are. */
  sendRaw(bytes: Uint8Array): void {
    for (const { socket } of this.#clients) socket.write(bytes);
  }

  /** Plugs in a device that has just started, in place of any with the same UID. */
  plug(model: BrickletModel, { uid = MODELS[model].uid, announce = true } = {}): void {
    const { Class, identifier } = MODELS[model];
    const device = new Class(uid, identifier, (callback, ...payload) => {
      if (this.isSilent) return;
      for (const client of this.#clients) client.callBack(uidNumber(uid), callback, Buffer.from(payload));
    });
    this.#devices.set(uidNumber(uid), device);
    if (announce) device.emit(ENUMERATE.callback, ...device.identity(), ENUMERATE.started);
  }

  /** Only a device on USB is announced as gone; others just stop answering. */
  unplug(model: BrickletModel, { uid = MODELS[model].uid, announce = true } = {}): void {
    const identity = Buffer.from(uid.padEnd(25, '\0'), 'latin1');
    if (announce)
      this.#devices.get(uidNumber(uid))?.emit(ENUMERATE.callback, ...identity, ENUMERATE.unplugged);
    this.#devices.delete(uidNumber(uid));
  }

  /** Triggers the first motion detector, or the one with `uid`. */
  motion(uid?: string): void {
    this.detectors.find((device) => device.uid === (uid ?? device.uid))?.trigger();
  }

  /** Presses and releases a button on each display, and waits for the client's reaction. */
  async press(button: number): Promise<void> {
    for (const lcd of this.lcds) for (const isDown of [true, false]) lcd.move(button, isDown);
    await this.quiet();
  }

  /** Resolves once no request has come for a moment, or after two seconds. */
  async quiet(): Promise<void> {
    // In steps, so that a client in this process gets its turns even if the process stalls.
    for (let step = 0, calm = 0; calm < QUIET.steps && step < QUIET.mostSteps; step++) {
      const before = this.counts.requests;
      await sleep(QUIET.stepMs);
      calm = this.counts.requests === before ? calm + 1 : 0;
    }
  }

  #accept(socket: Socket): void {
    if (this.isRefusing) return void socket.destroy();
    const client = new Client(socket, this.secret, (header, payload) => this.#serve(header, payload));
    this.counts.connections++;
    this.#clients.add(client);
    socket.on('error', () => undefined);
    socket.on('close', () => this.#clients.delete(client));
    socket.on('data', (bytes) => void (this.isSilent || client.read(bytes)));
  }

  #serve({ uid, functionId }: Header, payload: Buffer): Answer | undefined {
    this.counts.requests++;
    if (uid === 0 && functionId === ENUMERATE.request)
      for (const device of this.devices)
        device.emit(ENUMERATE.callback, ...device.identity(), ENUMERATE.available);
    const answer = this.#devices.get(uid)?.handle(functionId, payload);
    if (!answer || this.repliesToLose === 0) return answer;
    this.repliesToLose--;
    return undefined;
  }
}

/** Starts a simulated Brick Daemon on a loopback port. End it with `close`. */
export async function startDaemon({ port = 0, secret, devices }: BrickDaemonOptions = {}): Promise<Daemon> {
  const daemon = Object.assign(new Daemon(secret), { port });
  for (const model of devices ?? (['lcd20x4', 'motion2'] as const)) daemon.plug(model);
  await daemon.open();
  return daemon;
}
