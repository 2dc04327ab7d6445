import { existsSync } from 'node:fs';
import { type Connection, EndpointDown, unless } from '@chat/api/channel';
import type { MatrixConfig, MatrixSettings } from '../config.js';
import type { Account } from '../login.js';
import type { Sync } from '../schemas.js';
import type { Device } from './device.js';
import { keyFilesOf } from './key-files.js';

/** The key stores that are open in this process. Two users of one would each undo what the other has saved. */
const inUse = new Set<string>();

/** Opens the hub's device when a room needs it, and no sooner, as its library takes 30 MB. */
export class Keys {
  #device: Promise<Device> | undefined;
  #path: string | undefined;
  readonly #closed = new AbortController();

  constructor(
    private readonly config: MatrixConfig,
    private readonly account: Account,
    private readonly connection: Connection<MatrixSettings>,
  ) {}

  /** Call it before the first sync. A device that has keys must not miss those that were sent to it. */
  async start(): Promise<void> {
    const { host, channels } = this.connection;
    const hasKeys = host && existsSync(keyFilesOf(host.dataDir, this.account).device);
    if (hasKeys || channels.some(({ encrypted }) => encrypted)) await this.prepare();
  }

  /** Opens the device. What only the operator can mend is left for the rooms that turn out to be encrypted. */
  async prepare(): Promise<void> {
    await this.device().catch(unless(EndpointDown));
  }

  device(): Promise<Device> {
    return (this.#device ??= this.#open().catch((error: unknown) => {
      this.#release();
      // The device may have published its keys, so no sync may pass it by.
      if (!(error instanceof EndpointDown)) this.account.end(error);
      throw error;
    }));
  }

  /** If this rejects, no further sync may follow. */
  async receive(sync: Sync): Promise<void> {
    this.#closed.signal.throwIfAborted();
    await (await this.#device?.catch(unless(EndpointDown)))?.receive(sync);
  }

  async close(): Promise<void> {
    this.#closed.abort();
    await (await this.#device?.catch(() => undefined))?.close();
    this.#release();
  }

  async #open(): Promise<Device> {
    const { host } = this.connection;
    this.#closed.signal.throwIfAborted();
    if (!host)
      throw new EndpointDown('an encrypted room needs a hub, in whose data folder the keys are kept');
    const files = keyFilesOf(host.dataDir, this.account);
    if (inUse.has(files.device)) {
      throw new EndpointDown('other Matrix settings use the same device. Put their rooms into one file');
    }
    inUse.add((this.#path = files.device));
    return (await import('./device.js')).Device.open(this.account, files, this.config);
  }

  #release(): void {
    if (this.#path !== undefined) inUse.delete(this.#path);
    this.#device = this.#path = undefined;
  }
}
