import QuickLRU from 'quick-lru';
import { describeError } from '../error.js';
import type { MemberList } from '../members.js';
import { chosenName, type NameChoice } from './contract/names.js';
import type { Person, Poster } from './contract/poster.js';
import { shortName } from './text/format.js';

const MOST_LISTED = 1_000;
const NAME_BYTES = 100;
const LATELY = { maxSize: 250, maxAge: 86_400_000 };
/** Mentions use a list of this age, so that a burst of them costs one call. */
const LIST_MS = 30_000;

/** Who is in one channel: whom the network lists, and who spoke lately. They are kept in memory only. */
export class People {
  /** Set while the channel is up. */
  poster: Poster | undefined;
  readonly #speakers = new QuickLRU<string, Person & { readonly messageId: string }>(LATELY);
  readonly #lookedUp = new QuickLRU<string, Promise<readonly Person[]>>({ maxSize: 50, maxAge: LIST_MS });

  spoke(person: Person, messageId: string): void {
    this.#speakers.set(person.author, { messageId, ...person });
  }

  /** Whoever's last message is deleted has not spoken lately. */
  forget(messageId: string): void {
    for (const [author, speaker] of this.#speakers)
      if (speaker.messageId === messageId) this.#speakers.delete(author);
  }

  async list(names: NameChoice | undefined): Promise<Pick<MemberList, 'members' | 'incomplete'>> {
    const lately = { people: [], incomplete: 'only those who spoke lately' };
    const { people, incomplete } = await (this.poster?.members?.() ?? Promise.resolve(lately)).catch(
      (error: unknown) => ({
        people: [],
        incomplete: `${lately.incomplete}, as ${describeError(error)}`,
      }),
    );
    const all = unique([...(incomplete === undefined ? [] : this.#speakers.values()), ...people]);
    const members = all.slice(0, MOST_LISTED).map(({ name, author, ...other }) => ({
      name: shortName(chosenName(names, name, other), NAME_BYTES),
      author,
    }));
    return {
      members,
      incomplete: incomplete ?? (all.length > MOST_LISTED ? 'only the first 1,000' : undefined),
    };
  }

  /** All who may be meant by names that begin with these words. */
  async candidates(words: readonly string[]): Promise<Person[]> {
    const { poster } = this;
    const listed = this.#lookUp('', async () => (await poster?.members?.())?.people);
    const searched = words.map((word) =>
      this.#lookUp(word.toLowerCase(), async () => poster?.search?.(word)),
    );
    return unique([...this.#speakers.values(), ...(await Promise.all([listed, ...searched])).flat()]);
  }

  #lookUp(key: string, ask: () => Promise<readonly Person[] | undefined>): Promise<readonly Person[]> {
    const known = this.#lookedUp.get(key);
    if (known) return known;
    // Without an answer a name stays text.
    const asked = ask().then(
      (people) => people ?? [],
      () => [],
    );
    this.#lookedUp.set(key, asked);
    return asked;
  }
}

/** The answer to `!who`: a line for each channel. */
export function describeMembers(lists: readonly MemberList[]): string {
  const lines = lists.map(({ network, channel, members, incomplete }) => {
    // A space of no width keeps the answer from notifying anybody.
    const names = members.slice(0, 50).map(({ name }) => name.replace(/^.\p{M}*/su, '$&\u200b'));
    const rest = members.length > names.length ? ` and ${members.length - names.length} more` : '';
    return `${network}${channel ? ` ${channel}` : ''}: ${names.join(', ') || 'nobody'}${rest}${incomplete ? ` (${incomplete})` : ''}`;
  });
  return [...new Set(lines)].slice(0, 10).join('\n') || 'No other channel is in this room.';
}

function unique(people: readonly Person[]): Person[] {
  return [...new Map(people.map((person) => [person.author, person])).values()];
}
