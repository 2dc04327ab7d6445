import {
  type Device as KnownDevice,
  DeviceId,
  initAsync,
  OlmMachine,
  RequestType,
  StoreHandle,
  UserId,
} from '@matrix-org/matrix-sdk-crypto-wasm';
import { describeError } from '@chat/api';
import { EndpointDown } from '@chat/api/channel';
import { z } from 'zod';
import { v3 } from '../homeserver.js';
import type { Account } from '../login.js';
import { KeyStore } from './key-store.js';

/** Left alone, the library writes to the console. What matters comes as an error. */
const SILENT = { debug() {}, info() {}, warn() {}, error() {} };
const PATHS: Partial<Record<RequestType, string>> = {
  [RequestType.KeysUpload]: v3`/keys/upload`,
  [RequestType.KeysQuery]: v3`/keys/query`,
  [RequestType.KeysClaim]: v3`/keys/claim`,
  [RequestType.SignatureUpload]: v3`/keys/signatures/upload`,
};

/** What the library wants to be sent. */
interface Request {
  readonly id: string | undefined;
  readonly type: RequestType;
  readonly body: string;
  readonly event_type?: string;
  readonly txn_id?: string;
}

/** The library's state machine, which does no I/O, with a file and a server. No key leaves it before it is on disk. */
export class Machine {
  private constructor(
    readonly olm: OlmMachine,
    readonly store: KeyStore,
    readonly account: Account,
    /** Its keys were made just now. */
    readonly isNew: boolean,
  ) {}

  static async open(account: Account, path: string): Promise<Machine> {
    await initAsync();
    const store = new KeyStore(path);
    let olm: OlmMachine | undefined;
    try {
      const isNew = !(await store.load());
      const handle = await StoreHandle.open(store.name, undefined, SILENT);
      const [user, device] = [new UserId(account.userId), new DeviceId(account.deviceId)];
      olm = await OlmMachine.initFromStore(user, device, handle, SILENT).finally(() => handle.free());
      // Only the account's other devices would be asked, and the hub has none that could answer.
      olm.roomKeyRequestsEnabled = false;
      await store.save();
      return new Machine(olm, store, account, isNew);
    } catch (error) {
      olm?.close();
      await store.close();
      const advice = 'Let the hub read and write it, or, if it is damaged, move it aside';
      throw new EndpointDown(`cannot use the key store ${path}: ${describeError(error)}. ${advice}`);
    }
  }

  /** Sends what the library has waiting: its own keys, and questions about those of others. */
  async flush(): Promise<void> {
    for (const request of await this.olm.outgoingRequests()) await this.send(request);
  }

  /** Resolves to the server's answer, once the library has that too. */
  async send(request: Request): Promise<unknown> {
    const { id, type, body, event_type: event = '', txn_id: transaction = '' } = request;
    const isToDevice = type === RequestType.ToDevice;
    const path = isToDevice ? v3`/sendToDevice/${event}/${transaction}` : PATHS[type];
    if (path === undefined) return undefined;
    if (isToDevice || type === RequestType.KeysUpload) await this.store.save();
    const json: unknown = JSON.parse(body);
    const answer = await this.account.server.ask(z.unknown(), path, {
      method: isToDevice ? 'PUT' : 'POST',
      json,
    });
    if (id !== undefined) await this.olm.markRequestAsSent(id, type, JSON.stringify(answer));
    // Or else a crash would publish again a one-time key that somebody has taken.
    if (type === RequestType.KeysUpload) await this.store.save();
    return answer;
  }

  /** What the server has of the hub's account: the key of this device, and whether there is an identity. */
  async published(): Promise<{ readonly key: string | undefined; readonly hasIdentity: boolean }> {
    const { userId, deviceId } = this.account;
    const answer = await this.send(this.olm.queryKeysForUsers([new UserId(userId)]));
    const { device_keys: devices, master_keys: identities } = publishedSchema.parse(answer);
    return {
      key: devices?.[userId]?.[deviceId]?.keys?.[`ed25519:${deviceId}`],
      hasIdentity: identities?.[userId] !== undefined,
    };
  }

  ownDevice(): Promise<KnownDevice | undefined> {
    return this.olm.getDevice(this.olm.userId, this.olm.deviceId);
  }

  async close(): Promise<void> {
    this.olm.close();
    await this.store.close();
  }
}

const byId = <T extends z.ZodType>(schema: T): z.ZodOptional<z.ZodRecord<z.ZodString, T>> =>
  z.record(z.string(), schema).optional();
const publishedSchema = z.object({
  device_keys: byId(byId(z.object({ keys: byId(z.string()) }))),
  master_keys: byId(z.unknown()),
});
