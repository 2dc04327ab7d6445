import type { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { Failure } from './rooms.js';

const MOST_IN_SYNC = 100;
const IDENTITY = ['master', 'self_signing', 'user_signing'] as const;

type ById<T> = Record<string, T>;

interface SignedKey {
  keys: ById<string>;
  signatures?: ById<ById<string>>;
}

interface Device {
  keys?: SignedKey;
  readonly oneTime: Map<string, unknown>;
  fallback?: { readonly key: ById<unknown>; isUsed: boolean };
  inbox: { readonly position: number; readonly event: object }[];
}

export interface Session {
  readonly user: string;
  readonly device: string;
}

/** The public keys of devices and identities, and the messages between devices. No signature is checked. */
export class Devices {
  /** Counts messages to devices and changes of keys. It is the second part of a sync token. */
  position = 0;
  readonly identities = new Map<string, Partial<Record<(typeof IDENTITY)[number], SignedKey>>>();
  /** While it is set, messages to devices wait in it, as on the way from another server. */
  delayed: (() => void)[] | undefined;
  readonly #devices = new Map<string, Map<string, Device>>();
  readonly #changedAt = new Map<string, number>();
  readonly #transactions = new Set<string>();

  constructor(private readonly news: EventEmitter) {}

  upload(session: Session, body: { device_keys?: SignedKey } & Partial<ById<ById<unknown>>>): object {
    const device = this.#of(session);
    for (const [id, key] of Object.entries(body.one_time_keys ?? {})) {
      if (device.oneTime.has(id) && !isDeepStrictEqual(device.oneTime.get(id), key)) {
        throw new Failure(400, 'M_UNKNOWN', `One time key ${id} already exists.`);
      }
      device.oneTime.set(id, key);
    }
    if (Object.keys(body.fallback_keys ?? {}).length > 0)
      device.fallback = { key: body.fallback_keys ?? {}, isUsed: false };
    if (body.device_keys) {
      device.keys = body.device_keys;
      this.#changed(session.user);
    }
    return { one_time_key_counts: { signed_curve25519: device.oneTime.size } };
  }

  query(asker: string, users: readonly string[]): object {
    const byUser = (find: (user: string) => unknown): object =>
      Object.fromEntries(users.map((user) => [user, find(user)]));
    return {
      failures: {},
      device_keys: byUser((user) =>
        Object.fromEntries([...(this.#devices.get(user) ?? [])].map(([id, { keys }]) => [id, keys])),
      ),
      master_keys: byUser((user) => this.identities.get(user)?.master),
      self_signing_keys: byUser((user) => this.identities.get(user)?.self_signing),
      user_signing_keys: {
        [asker]: users.includes(asker) ? this.identities.get(asker)?.user_signing : undefined,
      },
    };
  }

  /** Each one-time key is handed out once. */
  claim(wanted: ById<ById<string>>): object {
    const found: ById<ById<unknown>> = {};
    for (const [user, devices] of Object.entries(wanted)) {
      for (const id of Object.keys(devices)) {
        const { oneTime, fallback } = this.#of({ user, device: id });
        const [first] = oneTime;
        if (first) oneTime.delete(first[0]);
        else if (fallback) fallback.isUsed = true;
        (found[user] ??= {})[id] = first ? Object.fromEntries([first]) : fallback?.key;
      }
    }
    return { failures: {}, one_time_keys: found };
  }

  /** The first identity, and the same again, take no password. */
  setIdentity(user: string, body: Partial<ById<SignedKey>>, hasPassword: boolean): void {
    const before = this.identities.get(user)?.master;
    if (before && !hasPassword && !isDeepStrictEqual(before.keys, body.master_key?.keys)) {
      throw new Failure(401, 'M_FORBIDDEN', 'Authentication is needed to replace an identity');
    }
    this.identities.set(user, Object.fromEntries(IDENTITY.map((kind) => [kind, body[`${kind}_key`]])));
    this.#changed(user);
  }

  sign(body: ById<ById<SignedKey>>): object {
    for (const [user, signed] of Object.entries(body)) {
      for (const [id, { signatures = {} }] of Object.entries(signed)) {
        const target = this.#devices.get(user)?.get(id)?.keys ?? this.identities.get(user)?.master;
        for (const [signer, added] of Object.entries(signatures)) {
          if (target)
            target.signatures = {
              ...target.signatures,
              [signer]: { ...target.signatures?.[signer], ...added },
            };
        }
      }
      this.#changed(user);
    }
    return { failures: {} };
  }

  send({ user: sender, device }: Session, type: string, id: string, messages: ById<ById<object>>): void {
    if (this.#transactions.has(`${sender} ${device} ${id}`)) return;
    this.#transactions.add(`${sender} ${device} ${id}`);
    const deliver = (): void => {
      for (const [user, contents] of Object.entries(messages)) {
        for (const [name, { inbox }] of this.#devices.get(user) ?? []) {
          const content = contents[name] ?? contents['*'];
          if (content) inbox.push({ position: ++this.position, event: { type, sender, content } });
        }
      }
      this.news.emit('event');
    };
    if (this.delayed) this.delayed.push(deliver);
    else deliver();
  }

  /** A sync's part. With `since`, the messages up to there are deleted, whether or not the client has read them. */
  sync(
    session: Session,
    since: number | undefined,
  ): { position: number; events: object[]; changed: string[]; counts: object } {
    const device = this.#of(session);
    device.inbox = device.inbox.filter(({ position }) => position > (since ?? 0));
    const due = device.inbox.slice(0, MOST_IN_SYNC);
    return {
      position: due.length < device.inbox.length ? (due.at(-1)?.position ?? 0) : this.position,
      events: due.map(({ event }) => event),
      changed: [...this.#changedAt].filter(([, at]) => at > (since ?? Infinity)).map(([user]) => user),
      counts: {
        device_one_time_keys_count: { signed_curve25519: device.oneTime.size },
        device_unused_fallback_key_types: device.fallback?.isUsed === false ? ['signed_curve25519'] : [],
      },
    };
  }

  /** As a logout does. */
  remove({ user, device }: Session): void {
    this.#devices.get(user)?.delete(device);
    this.#changed(user);
  }

  #of({ user, device: id }: Session): Device {
    const devices = this.#devices.get(user) ?? new Map<string, Device>();
    const device = devices.get(id) ?? { oneTime: new Map(), inbox: [] };
    this.#devices.set(user, devices.set(id, device));
    return device;
  }

  #changed(user: string): void {
    this.#changedAt.set(user, ++this.position);
    this.news.emit('event');
  }
}
