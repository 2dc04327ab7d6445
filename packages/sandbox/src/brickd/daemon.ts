import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Bricklet, Emit } from './bricklet.js';
import { Client } from './client.js';
import { Lcd, Lcd128x64, Lcd20x4 } from './lcds.js';
import { MotionDetector, MotionDetectorV2 } from './motion-detectors.js';
import { type Request, uidNumber, writePacket } from './wire.js';

/** The devices that can be plugged in, with the UID that each gets unless it is given another. */
export const MODELS = {
  lcd20x4: { uid: 'Lcd', Class: Lcd20x4 },
  lcd128x64: { uid: 'Big', Class: Lcd128x64 },
  motion: { uid: 'Mo1', Class: MotionDetector },
  motion2: { uid: 'Mo2', Class: MotionDetectorV2 },
} satisfies Record<BrickletModel, object>;

export type BrickletModel = 'lcd20x4' | 'lcd128x64' | 'motion' | 'motion2';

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
  port: number;
  readonly #devices = new Map<number, Bricklet>();
  readonly #clients = new Set<Client>();
  readonly #server = createServer({ noDelay: true }, (socket) => this.#accept(socket));
  readonly #secret: string | undefined;

  constructor({ port = 0, secret, devices = ['lcd20x4', 'motion2'] }: BrickDaemonOptions) {
    this.port = port;
    this.#secret = secret;
    this.#server.maxConnections = MOST_CLIENTS;
    for (const model of devices) this.plug(model);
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

  get detectors(): MotionDetector[] {
    return this.devices.filter((device) => device instanceof MotionDetector);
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
    const emit: Emit = (callback, ...payload) => this.#callBack(uid, callback, payload);
    const device = new MODELS[model].Class(uid, emit);
    this.#devices.set(uidNumber(uid), device);
    if (announce) this.#announce(device, ENUMERATE.started);
  }

  /** Only a device on USB is announced as gone; others just stop answering. */
  unplug(model: BrickletModel, { uid = MODELS[model].uid, announce = true } = {}): void {
    if (!this.#devices.delete(uidNumber(uid)) || !announce) return;
    const identity = Buffer.from(uid.padEnd(25, '\0'), 'latin1');
    this.#callBack(uid, ENUMERATE.callback, [...identity, ENUMERATE.unplugged]);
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
    const client = new Client(socket, this.#secret);
    this.counts.connections++;
    this.#clients.add(client);
    socket.on('error', () => undefined);
    socket.on('close', () => this.#clients.delete(client));
    socket.on('data', (bytes) => {
      if (!this.isSilent) for (const request of client.read(bytes)) this.#serve(client, request);
    });
  }

  #serve(client: Client, request: Request): void {
    this.counts.requests++;
    if (request.uid === 0 && request.functionId === ENUMERATE.request) {
      for (const device of this.devices) this.#announce(device, ENUMERATE.available);
    }
    const answer = this.#devices.get(request.uid)?.handle(request.functionId, request.payload);
    if (answer === undefined) return;
    if (this.repliesToLose > 0) this.repliesToLose--;
    else client.answer(request, answer);
  }

  #announce(device: Bricklet, type: number): void {
    this.#callBack(device.uid, ENUMERATE.callback, [...device.identity(), type]);
  }

  #callBack(uid: string, functionId: number, payload: number[]): void {
    const packet = writePacket({ uid: uidNumber(uid), functionId, sequence: 0 }, Uint8Array.from(payload));
    if (!this.isSilent) for (const client of this.#clients) client.notify(packet);
  }
}

/** Starts a simulated Brick Daemon on a loopback port. End it with `close`. */
export async function startDaemon(options: BrickDaemonOptions = {}): Promise<Daemon> {
  const daemon = new Daemon(options);
  await daemon.open();
  return daemon;
}
