import { Api } from '../hub/api.js';
import { Failure, type Identity, reasonOf } from '../hub/wire.js';
import { changed } from './changes.js';

const RETRY_MS = 1_000;

/** A token that the hub takes. */
export interface User {
  readonly token: string;
  readonly identity: Identity;
}

/** Decides whose token the page uses. One that works is given up only by signing out. */
export class SignIn {
  user: User | undefined;
  /** Somebody else's link, which was opened while the user's own token works. */
  offer: User | undefined;
  isChecked = false;
  problem = '';

  /** The token of the browser, and one that a single tab uses in its place. */
  constructor(private readonly tokens: Record<'kept' | 'ofTab', { value: string }>) {}

  /** Looks at the tokens that the browser has, and at one that was given alone or in its link. */
  async check(given = ''): Promise<void> {
    const { kept, ofTab } = this.tokens;
    const typed = /#token=([^\s>]+)/.exec(given)?.[1] ?? given.trim();
    const own = (await this.#userOf(ofTab.value)) ?? (await this.#userOf(kept.value));
    const other = await this.#userOf(typed);
    if (other && !own) kept.value = other.token;
    this.user = own ?? other;
    this.offer = other?.token === this.user?.token ? undefined : other;
    if (this.user)
      this.problem = typed && !other ? `That link no longer works. You are still ${titleOf(this.user)}.` : '';
    else if (typed || kept.value)
      this.problem = 'The hub does not take that token. It may have been revoked. Ask for a new link.';
    this.isChecked = true;
    changed();
  }

  /** Takes up the offer in this tab alone, or turns it down. */
  answer(isWanted: boolean): void {
    if (isWanted && this.offer) {
      this.user = this.offer;
      this.tokens.ofTab.value = this.offer.token;
    }
    this.offer = undefined;
    this.problem = '';
    changed();
  }

  signOut(): void {
    for (const slot of Object.values(this.tokens)) if (slot.value === this.user?.token) slot.value = '';
    this.user = undefined;
    changed();
  }

  /** Asks until the hub says yes or no. */
  async #userOf(token: string): Promise<User | undefined> {
    while (token) {
      try {
        return { token, identity: await new Api(token).ask<Identity>('api/me') };
      } catch (error) {
        if (error instanceof Failure && ['WRONG_TOKEN', 'FORBIDDEN'].includes(error.code)) break;
        if (!this.user) this.problem = reasonOf(error);
        changed();
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
    return undefined;
  }
}

export function titleOf({ identity }: User): string {
  return identity.role === 'owner' ? 'the owner' : identity.name;
}
