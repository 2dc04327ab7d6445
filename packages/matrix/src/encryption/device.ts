import {
  CollectStrategy,
  DecryptionErrorCode,
  DecryptionSettings,
  DeviceLists,
  EncryptionSettings,
  HistoryVisibility,
  MegolmDecryptionError,
  RoomId,
  TrustRequirement,
  UserId,
} from '@matrix-org/matrix-sdk-crypto-wasm';
import { SerialQueue } from '@chat/api';
import { after, EndpointDown } from '@chat/api/channel';
import type { MatrixConfig } from '../config.js';
import type { Account } from '../login.js';
import type { Content, RoomEvent, Sync } from '../schemas.js';
import { signDevice } from './identity.js';
import type { KeyFiles } from './key-files.js';
import { Machine } from './machine.js';

/** A room may ask for a new key sooner than the specification's default, but not later. */
const ROTATION = { messages: 100, ms: 7 * 24 * 3_600_000 };

/** What an event says, or why that cannot be told and whether its key may still come. */
export type Decrypted = { readonly event: unknown } | { readonly why: string; readonly mayCome: boolean };

/** The hub as a device that other clients exchange keys with. Only this and what it imports load the library. */
export class Device {
  /** What the operator can do, while the device is not signed. */
  hint: string | undefined;
  /** The library allows one exchange of keys at a time. */
  readonly #exchanges = new SerialQueue();

  private constructor(private readonly machine: Machine) {}

  static async open(account: Account, files: KeyFiles, config: MatrixConfig): Promise<Device> {
    const device = new Device(await Machine.open(account, files.device));
    try {
      await device.#publish();
      device.hint = await signDevice(device.machine, files.identity, config);
      // Nobody has told the hub of the devices that came and went while it was away.
      await device.machine.olm.markAllTrackedUsersAsDirty();
      return device;
    } catch (error) {
      await device.close();
      throw error;
    }
  }

  /** Takes the keys in a sync. The next sync deletes them from the server, so it must wait for this. */
  async receive(sync: Sync): Promise<void> {
    const { olm, store } = this.machine;
    const { to_device: { events = [] } = {}, device_lists: { changed = [], left = [] } = {} } = sync;
    const lists = new DeviceLists(userIdsOf(changed), userIdsOf(left));
    const counts = new Map(Object.entries(sync.device_one_time_keys_count ?? {}));
    const unused = sync.device_unused_fallback_key_types;
    await olm.receiveSyncChanges(JSON.stringify(events), lists, counts, unused && new Set(unused));
    if (events.length > 0) await store.save();
    // A slow answer must not hold up the rooms. What fails stays due, and follows the next sync.
    if (this.#exchanges.size < 2) this.#exchanges.run(() => this.#prepare([])).catch(() => undefined);
  }

  /** The content of an `m.room.encrypted` event that these members can read. `rules` is the room's `m.room.encryption`. */
  encrypt(room: string, members: readonly string[], rules: Content, content: object): Promise<object> {
    const { olm, store } = this.machine;
    return this.#exchanges.run(async () => {
      await this.#prepare(members);
      const shares = await olm.shareRoomKey(new RoomId(room), userIdsOf(members), settingsOf(rules));
      for (const request of shares) await this.machine.send(request);
      const sealed = await olm.encryptRoomEvent(new RoomId(room), 'm.room.message', JSON.stringify(content));
      // After a crash the same key would be used for another message.
      await store.save();
      return JSON.parse(sealed) as object;
    });
  }

  async decrypt(room: string, event: RoomEvent): Promise<Decrypted> {
    const { olm } = this.machine;
    // Many people never sign their devices, and the room's other members read them too.
    const settings = new DecryptionSettings(TrustRequirement.Untrusted);
    try {
      const decrypted = await olm.decryptRoomEvent(JSON.stringify(event), new RoomId(room), settings);
      const text = decrypted.event;
      decrypted.free();
      return { event: JSON.parse(text) };
    } catch (error) {
      const { code, withheldCode } =
        error instanceof MegolmDecryptionError ? error : ({} as Partial<MegolmDecryptionError>);
      if (withheldCode === 'm.unverified')
        return { why: 'their client shares keys only with signed or verified devices', mayCome: false };
      const mayCome =
        code === DecryptionErrorCode.MissingRoomKey || code === DecryptionErrorCode.UnknownMessageIndex;
      const why = mayCome ? 'their client did not send the hub its key' : 'it is damaged or forged';
      return { why, mayCome };
    }
  }

  close(): Promise<void> {
    return this.machine.close();
  }

  /** Other clients never accept new keys for a device that they know, so the server's must be those of the store. */
  async #publish(): Promise<void> {
    const { machine } = this;
    const own = machine.olm.identityKeys.ed25519.toBase64();
    const { key } = await machine.published();
    if (key !== undefined && key !== own)
      return machine.account.replaceDevice('the hub does not have the keys of its device');
    await this.#flush();
    if ((await machine.published()).key === own) return;
    if (machine.isNew)
      throw new EndpointDown('the server does not keep the keys of devices, which encryption needs');
    return machine.account.replaceDevice(
      "the server no longer has the keys of the hub's device, as after a logout",
    );
  }

  /** Learns the devices of these members, and makes a session with each that lacks one or whose own has broken. */
  async #prepare(members: readonly string[]): Promise<void> {
    const { olm } = this.machine;
    await olm.updateTrackedUsers(userIdsOf(members));
    await this.#flush();
    const claim = await olm.getMissingSessions(userIdsOf(members));
    if (claim) await this.machine.send(claim);
  }

  #flush(): Promise<void> {
    const why = "the hub's keys are older than those on the server, as after a restore";
    return this.machine
      .flush()
      .catch(after(/^400 .*already exists/s, () => this.machine.account.replaceDevice(why)));
  }
}

/** The library uses up each id that it is given, and throws at one that is malformed. */
function userIdsOf(users: readonly string[]): UserId[] {
  return users.flatMap((user) => {
    try {
      return [new UserId(user)];
    } catch {
      return [];
    }
  });
}

function settingsOf(rules: Content): EncryptionSettings {
  const { rotation_period_msgs: messages = Infinity, rotation_period_ms: ms = Infinity } = rules;
  return Object.assign(new EncryptionSettings(), {
    rotationPeriodMessages: BigInt(Math.min(messages, ROTATION.messages)),
    rotationPeriod: BigInt(Math.min(ms, ROTATION.ms)) * 1000n,
    historyVisibility: HistoryVisibility.Joined,
    sharingStrategy: CollectStrategy.allDevices(),
  });
}
