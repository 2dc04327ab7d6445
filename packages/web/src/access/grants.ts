import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import { ChatError, describeError, type Problem, SerialQueue } from '@chat/api';
import { z } from 'zod';
import type { Host } from '../host.js';
import { readList, writeKept } from '../kept-files.js';
import { hashOf, newToken } from './tokens.js';

export const ACCESS_FILE = 'web-access.json';
const MOST_GRANTS = 10_000;
const REREAD_MS = 1_000;

const Grant = z.object({
  role: z.enum(['member', 'hook']),
  name: z.string(),
  /** Absent for all rooms. */
  rooms: z.array(z.string()).optional(),
  /** The SHA-256 of its token. A token is random and long, so a slow hash would add nothing. */
  hash: z.string(),
  created: z.string(),
});

/** The access of one member or hook. */
export type Grant = z.infer<typeof Grant>;

/** Undefined if the folder has no such file. */
export function readGrants(dataDir: string): Promise<Grant[] | undefined> {
  return readList(join(dataDir, ACCESS_FILE), Grant, 'members and hooks');
}

/** The members and hooks of a hub, kept in its data folder. */
export class Grants {
  readonly #byHash = new Map<string, { grant: Grant; revocation: AbortController }>();
  readonly #changes = new SerialQueue();
  /** Why the file could not be read. It is then never written, which would lose what it holds. */
  #damage: string | undefined;
  #rereading: NodeJS.Timeout | undefined;

  constructor(private readonly host: Host) {}

  /** A damaged file is read again and again, until it is mended. */
  async load(): Promise<void> {
    const { hub, log } = this.host;
    if (!hub) return;
    try {
      for (const grant of (await readGrants(hub.dataDir)) ?? []) this.#admit(grant);
      this.#damage = undefined;
      this.close();
    } catch (error) {
      const file = join(hub.dataDir, ACCESS_FILE);
      this.#damage = `Cannot read ${file}, so no member or hook is let in: ${describeError(error)}. Restore or delete it.`;
      if (!this.#rereading) log?.warn(this.#damage);
      const again = (): unknown => this.#damage && this.load();
      this.#rereading ??= setInterval(() => void this.#changes.run(again), REREAD_MS);
    }
  }

  problems(): Problem[] {
    return this.#damage ? [{ subject: ACCESS_FILE, text: this.#damage, level: 'fault' }] : [];
  }

  close(): void {
    clearInterval(this.#rereading);
  }

  list(): Grant[] {
    return [...this.#byHash.values()].map(({ grant }) => grant);
  }

  find(token: string): (Grant & { readonly revoked: AbortSignal }) | undefined {
    const found = this.#byHash.get(hashOf(token));
    return found && { revoked: found.revocation.signal, ...found.grant };
  }

  /** Resolves to the token, which is kept nowhere. */
  add(wanted: Pick<Grant, 'role' | 'name' | 'rooms'>): Promise<string> {
    return this.#change(wanted.name, async (taken) => {
      if (taken) {
        const fix = `For a new link or other rooms, first: web:revoke ${taken.name}`;
        throw new ChatError('NAME_TAKEN', `${taken.name} is a ${taken.role} already. ${fix}`);
      }
      if (this.#byHash.size >= MOST_GRANTS)
        throw new ChatError('CANNOT_SAVE_ACCESS', 'The limit is 10,000 members and hooks. Revoke some.');
      const token = newToken();
      const grant = { ...wanted, hash: hashOf(token), created: new Date().toISOString() };
      await this.#save([...this.list(), grant], 'Nothing was added');
      this.#admit(grant);
      return token;
    });
  }

  /** Takes effect at once, also if the disk is full. */
  revoke(name: string): Promise<Grant> {
    return this.#change(name, async (grant) => {
      if (!grant)
        throw new ChatError('UNKNOWN_NAME', `There is no member or hook ${name}. web:access lists them.`);
      this.#byHash.get(grant.hash)?.revocation.abort();
      this.#byHash.delete(grant.hash);
      await this.#save(this.list(), `${grant.name} is shut out now, but would be let in after a restart`);
      return grant;
    });
  }

  /** Runs one change at a time, and gives it the grant that has this name. */
  #change<T>(name: string, change: (grant: Grant | undefined) => Promise<T>): Promise<T> {
    return this.#changes.run(() => {
      if (this.#damage) throw new ChatError('CANNOT_SAVE_ACCESS', this.#damage);
      return change(this.list().find((grant) => grant.name.toLowerCase() === name.toLowerCase()));
    });
  }

  #admit(grant: Grant): void {
    const revocation = new AbortController();
    // Each request under way listens.
    setMaxListeners(0, revocation.signal);
    this.#byHash.set(grant.hash, { grant, revocation });
  }

  async #save(grants: readonly Grant[], consequence: string): Promise<void> {
    try {
      if (this.host.hub) await writeKept(join(this.host.hub.dataDir, ACCESS_FILE), grants);
    } catch (cause) {
      const problem = `${describeError(cause)}. Free some space, or make the folder writable`;
      throw new ChatError('CANNOT_SAVE_ACCESS', `${consequence}: ${problem}.`, { cause });
    }
  }
}
