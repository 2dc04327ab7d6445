import { randomInt } from 'node:crypto';
import { ChatError, type Logger } from '@chat/api';
import { type Fold, type Line, reasonIn } from './line.js';

const INVALID = '432';
const TAKEN = ['433', '436', '437'];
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
    private readonly log: Logger | undefined,
  ) {
    this.wanted = configured;
  }

  is(nick: string): boolean {
    return nick.length === this.current.length && this.fold(nick) === this.fold(this.current);
  }

  receive(line: Line): void {
    const { command, nick, params } = line;
    if (command === '001') {
      this.current = params[0] ?? this.wanted;
      if (this.is(this.configured)) return;
      if (this.#isTaken)
        return this.log?.warn(`The nick ${this.wanted} is taken, so the hub is ${this.current} for now.`);
      // Some servers cut a nick short without refusing it.
      this.wanted = this.current;
      this.log?.warn(
        `The nick ${this.configured} is too long or not allowed on this server, so the hub is ${this.current}.`,
      );
    } else if (!this.current) {
      if (command === INVALID || TAKEN.includes(command)) this.#tryAnother(line);
    } else if (command === 'NICK' && this.is(nick)) {
      this.current = params[0] ?? this.current;
    } else if ((command === 'NICK' || command === 'QUIT') && this.fold(nick) === this.fold(this.wanted)) {
      this.reclaim();
    }
  }

  /** Also called now and then, because a holder who shares no IRC channel with us leaves unseen. */
  reclaim(): void {
    if (!this.is(this.wanted)) this.ask(`NICK ${this.wanted}`);
  }

  #tryAnother(refusal: Line): void {
    if (++this.#tries > MOST_TRIES) {
      throw new ChatError(
        'IRC_NO_NICK',
        `the server takes no nick like ${this.configured}: ${reasonIn(refusal)}; set another`,
      );
    }
    if (!this.#isTaken && refusal.command !== INVALID) {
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
