import type { Person } from '@chat/api/channel';

/** A handle has its server, as the same name on another is somebody else. */
export function personOf(user: string, name: string | undefined): Person {
  return { author: user, name: name?.trim() || user, handle: user.slice('@'.length) };
}

/** The names of a room's members. */
export class Names {
  readonly #names = new Map<string, string>();
  readonly #bearers = new Map<string, number>();

  constructor(members: Readonly<Record<string, { display_name?: string | undefined }>>) {
    for (const [user, member] of Object.entries(members)) this.set(user, member.display_name);
  }

  set(user: string, name: string | undefined): void {
    const [before, now] = [this.#names.get(user), name?.trim()];
    if (before !== undefined) this.#count(before, -1);
    if (!now) return void this.#names.delete(user);
    this.#names.set(user, now);
    this.#count(now, 1);
  }

  /** Anybody can take any name, so one that is shared, or that looks like an id, gets its owner's id. */
  of(user: string): Person {
    const name = this.#names.get(user) ?? user;
    const isUnclear = name !== user && (this.#bearers.get(name) !== 1 || /@\S+:/.test(name));
    return personOf(user, isUnclear ? `${name} (${user})` : name);
  }

  #count(name: string, change: number): void {
    const count = (this.#bearers.get(name) ?? 0) + change;
    if (count > 0) this.#bearers.set(name, count);
    else this.#bearers.delete(name);
  }
}
