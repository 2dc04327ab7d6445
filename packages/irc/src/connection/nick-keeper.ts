import { randomInt } from 'node:crypto';
import { ChatError, type Logger } from '@chat/api';
import type { Fold } from './case-mapping.js';
import { readable } from './line.js';

/** The length that every server takes. */
const SAFE_LENGTH = 9;
const MOST_TRIES = 8;

/** Registers under another nick if the wanted one cannot be had, and takes that back when it is free. */
export class NickKeeper {
  /** Empty until the server has given one. */
  current = '';
  /** The configured nick, or what the server takes in its place. */
  wanted: string;
  #tries = 0;
  #isTaken = false;

  constructor(
    private readonly configured: string,
    private readonly fold: Fold,
    private readonly ask: (command: string) => void,
    private readonly log: Logger,
  ) {
    this.wanted = configured;
  }

  is(nick: string): boolean {
    return nick.length === this.current.length && this.fold(nick) === this.fold(this.current);
  }

  /** The server has given the hub a nick. A bouncer's choice stands. */
  registered(nick: string, isBouncer: boolean): void {
    this.current = nick;
    if (isBouncer) this.wanted = nick;
    if (isBouncer || this.is(this.configured)) return;
    if (this.#isTaken)
      return this.log.warn(`The nick ${this.wanted} is taken, so the hub is ${nick} for now.`);
    // Some servers cut a nick short without refusing it.
    this.wanted = nick;
    this.log.warn(
      `The nick ${this.configured} is too long or not allowed on this server, so the hub is ${nick}.`,
    );
  }

  /** Somebody has given up a nick, for another or by quitting. */
  released(nick: string, replacement?: string): void {
    if (this.is(nick)) this.current = replacement ?? nick;
    else if (this.fold(nick) === this.fold(this.wanted)) this.reclaim();
  }

  /** Also called now and then, because a holder who shares no IRC channel with us leaves unseen. */
  reclaim(): void {
    if (!this.is(this.wanted)) this.ask(`NICK ${this.wanted}`);
  }

  refused(why: 'taken' | 'invalid', reason: string): void {
    if (this.current) return;
    if (++this.#tries > MOST_TRIES) {
      throw new ChatError(
        'IRC_NO_NICK',
        `the server takes no nick like ${this.configured}: ${readable(reason)}; set another`,
      );
    }
    if (!this.#isTaken && why === 'taken') {
      this.#isTaken = true;
      this.ask(`NICK ${this.wanted}_`);
    } else if (!this.#isTaken && this.wanted.length > SAFE_LENGTH) {
      this.wanted = this.wanted.slice(0, SAFE_LENGTH);
      this.ask(`NICK ${this.wanted}`);
    } else {
      this.ask(`NICK ${this.wanted.slice(0, SAFE_LENGTH - 3)}${randomInt(100, 1000)}`);
    }
  }
}
