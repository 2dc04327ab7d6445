import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import { ChatError, describeError, type Problem, SerialQueue } from '@chat/api';
import { z } from 'zod';
import type { Host } from '../host.js';
import { readJson, writeJson } from '../json-file.js';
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

export const Kept = z.array(Grant).default([]);

/** The access of one member or hook. */
export type Grant = z.infer<typeof Grant>;

/** The members and hooks of a hub, kept in its data folder. */
export class Grants {
  readonly #byHash = new Map<string, { grant: Grant; revocation: AbortController }>();
  readonly #changes = new SerialQueue();
  /** Why the file could not be read. It is then never written, which would lose what it holds. */
  #damage: string | undefined;
  #rereading: NodeJS.Timeout | undefined;

  private constructor(private readonly file: string | undefined) {}

  static async load({ dataDir, log }: Pick<Host, 'dataDir' | 'log'>): Promise<Grants> {
    const grants = new Grants(dataDir && join(dataDir, ACCESS_FILE));
    await grants.#read();
    if (grants.#damage) {
      log?.warn(grants.#damage);
      grants.#rereading = setInterval(() => void grants.#changes.run(() => grants.#read()), REREAD_MS);
    }
    return grants;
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
    return found && { ...found.grant, revoked: found.revocation.signal };
  }

  /** Resolves to the token, which is kept nowhere. */
  add(wanted: Pick<Grant, 'role' | 'name' | 'rooms'>): Promise<string> {
    return this.#changes.run(async () => {
      const taken = this.#named(wanted.name);
      if (taken) {
        throw new ChatError(
          'NAME_TAKEN',
          `${taken.name} is a ${taken.role} already. For a new link or other rooms, first: web:revoke ${taken.name}`,
        );
      }
      if (this.#byHash.size >= MOST_GRANTS) {
        throw new ChatError('CANNOT_SAVE_ACCESS', 'The limit is 10,000 members and hooks. Revoke some.');
      }
      const token = newToken();
      const grant = { ...wanted, hash: hashOf(token), created: new Date().toISOString() };
      await this.#save([...this.list(), grant], 'Nothing was added');
      this.#admit(grant);
      return token;
    });
  }

  /** Takes effect at once, also if the disk is full. */
  revoke(name: string): Promise<Grant> {
    return this.#changes.run(async () => {
      if (this.#damage) throw new ChatError('CANNOT_SAVE_ACCESS', this.#damage);
      const grant = this.#named(name);
      if (!grant) {
        throw new ChatError('UNKNOWN_NAME', `There is no member or hook ${name}. web:access lists them.`);
      }
      this.#byHash.get(grant.hash)?.revocation.abort();
      this.#byHash.delete(grant.hash);
      await this.#save(this.list(), `${grant.name} is shut out now, but would be let in after a restart`);
      return grant;
    });
  }

  async #read(): Promise<void> {
    try {
      const kept = Kept.safeParse(this.file && (await readJson(this.file)));
      if (!kept.success) throw new Error('it is not a list of members and hooks');
      for (const grant of kept.data) if (!this.#byHash.has(grant.hash)) this.#admit(grant);
      this.#damage = undefined;
      this.close();
    } catch (error) {
      const cause = describeError(error);
      this.#damage = `Cannot read ${this.file ?? ''}, so no member or hook is let in: ${cause}. Restore or delete it.`;
    }
  }

  #admit(grant: Grant): void {
    const revocation = new AbortController();
    // Each request under way listens.
    setMaxListeners(0, revocation.signal);
    this.#byHash.set(grant.hash, { grant, revocation });
  }

  #named(name: string): Grant | undefined {
    return this.list().find((grant) => grant.name.toLowerCase() === name.toLowerCase());
  }

  async #save(grants: readonly Grant[], consequence: string): Promise<void> {
    if (this.#damage) throw new ChatError('CANNOT_SAVE_ACCESS', this.#damage);
    if (!this.file) return;
    await writeJson(this.file, grants).catch((cause: unknown) => {
      const advice = 'Free some space, or make the folder writable';
      throw new ChatError('CANNOT_SAVE_ACCESS', `${consequence}: ${describeError(cause)}. ${advice}.`, {
        cause,
      });
    });
  }
}
