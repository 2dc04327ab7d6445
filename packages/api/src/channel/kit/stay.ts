import type { EventEmitter } from 'node:events';
import { SerialQueue } from '../../serial-queue.js';
import type { Connection, Followed } from '../contract/connection.js';
import type { History } from '../contract/incoming.js';
import type { Person } from '../contract/poster.js';
import type { ChannelSettings } from '../settings/keys.js';
import { isFailure } from './answers.js';

const MOST_WAITING = 10_000;

/** A call of the connection, without the name of its channel. */
type Here<Name extends keyof Connection> = Connection[Name] extends (
  name: string,
  ...rest: infer A
) => infer R
  ? (...rest: A) => R
  : never;

/** Who has put one emoji on a post, without the hub. A network may not list them all. */
export interface Tally {
  readonly emoji: string;
  readonly authors: readonly string[];
  readonly isWhole: boolean;
}

/**
 * Like the connection's `follow`, but a stay lasts beyond `begin`, until that rejects or the stay is ended.
 * `shutOut` is the answer by which the network says that the hub may not read a channel.
 */
export function followStays<Settings extends ChannelSettings>(
  connection: Connection<Settings>,
  begin: (stay: Stay<Settings>) => unknown,
  shutOut?: RegExp,
): Promise<void> {
  return connection.follow(
    (channel) =>
      new Promise<void>((resolve, reject) => {
        const stay = new Stay(connection, channel, (error?: Error) => {
          if (shutOut && isFailure(error, shutOut) && !channel.signal.aborted) stay.noteShutOut();
          return error ? reject(error) : resolve();
        });
        new Promise((begun) => begun(begin(stay))).catch((error: unknown) => stay.end(error as Error));
      }),
  );
}

/**
 * One stay in one channel, with the connection's calls for that channel. Once it is over, those that would pass something
 * on throw, so a reader that was in the middle of its work stops, and leaves that to the next stay.
 */
export class Stay<Settings extends ChannelSettings = ChannelSettings> {
  readonly name: string;
  readonly signal: AbortSignal;
  readonly up = this.#whileHere('up');
  readonly identify = this.#whileHere('identify');
  readonly receive = this.#whileHere('receive');
  readonly receiveDeletion = this.#whileHere('receiveDeletion');
  readonly receivePurge = this.#whileHere('receivePurge');
  readonly receiveReaction = this.#whileHere('receiveReaction');
  readonly announceGap = this.#whileHere('announceGap');
  readonly down = this.#here('down');
  readonly hint = this.#here('hint');
  readonly drop = this.#here('drop');
  readonly find = this.#here('find');
  readonly #turns = new SerialQueue();
  #hasFailed = false;
  #isBehind = false;

  /** After `end` another stay begins. With an error, the channel is down for that reason until then. */
  constructor(
    readonly connection: Connection<Settings>,
    readonly channel: Followed<Settings>,
    readonly end: (error?: Error) => void,
  ) {
    ({ name: this.name, signal: this.signal } = channel);
  }

  get settings(): Settings {
    return this.channel.settings;
  }

  missed<Item>(history: History<Item>): AsyncIterable<Item> {
    return this.connection.missed(this.name, history);
  }

  /** Sets one of the connection's `positions`. */
  save(key: string, position: string): void {
    this.signal.throwIfAborted();
    this.connection.positions.set(key, position);
  }

  /** Listens for as long as the stay lasts. */
  on(emitter: EventEmitter, event: string, listener: Parameters<EventEmitter['on']>[1]): void {
    this.signal.throwIfAborted();
    emitter.setMaxListeners(0).on(event, listener);
    this.signal.addEventListener('abort', () => emitter.off(event, listener));
  }

  /**
   * Runs a task after those before it, so that live events wait while the history is read. A failure ends the stay, and
   * nothing runs after it, so no position passes what was not read. Resolves to whether the task was done.
   */
  inTurn(task: () => unknown): Promise<boolean> {
    if (this.#isBehind) return Promise.resolve(false);
    const isTooMuch = (this.#isBehind = this.#turns.size >= MOST_WAITING);
    return this.#turns.run(async () => {
      try {
        if (isTooMuch) throw new Error('the hub has fallen behind, as 10,000 events waited to be read');
        if (this.#hasFailed || this.signal.aborted) return false;
        await task();
        return true;
      } catch (error) {
        this.#hasFailed = true;
        this.end(error as Error);
        return false;
      }
    });
  }

  /** Makes what the hub knows of a post's reactions what the network has now, after a time without events. */
  async receiveTallies(
    to: string,
    tallies: readonly Tally[],
    personOf: (author: string) => Promise<Omit<Person, 'author'>>,
  ): Promise<void> {
    const authors = [...new Set(tallies.flatMap((tally) => tally.authors))];
    const isWhole = tallies.every((tally) => tally.isWhole);
    const kept = isWhole ? { except: authors } : { added: tallies.map(({ emoji }) => emoji) };
    await this.receiveReaction({ to, removed: 'others', ...kept });
    for (const author of authors) {
      const { name: sender, ...names } = await personOf(author);
      const added = tallies.filter((tally) => tally.authors.includes(author)).map(({ emoji }) => emoji);
      await this.receiveReaction({ ...names, to, author, sender, added, removed: isWhole ? 'others' : [] });
    }
  }

  /** Notes, across restarts, that the hub may not read here until somebody lets it in. */
  noteShutOut(): void {
    this.save(`${this.name} shut out`, 'yes');
  }

  /** If so, people have spoken among themselves. The reader moves its position past that, and then calls `noteReturn`. */
  async wasShutOut(): Promise<boolean> {
    return Boolean(await this.connection.positions.get(`${this.name} shut out`));
  }

  /** Where the hub had not read before, nobody misses anything. */
  async noteReturn(hadRead = true): Promise<void> {
    if (hadRead) await this.announceGap('the hub was not a member for a while');
    this.save(`${this.name} shut out`, '');
  }

  #here<Name extends keyof Connection>(name: Name, check?: () => void): Here<Name> {
    return ((...rest: unknown[]) => {
      check?.();
      return (this.connection[name] as (...all: unknown[]) => unknown)(this.name, ...rest);
    }) as Here<Name>;
  }

  #whileHere<Name extends keyof Connection>(name: Name): Here<Name> {
    return this.#here(name, () => this.signal.throwIfAborted());
  }
}
