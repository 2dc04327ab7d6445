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
  #tries = 0;
  #isValid = true;

  constructor(
    readonly wanted: string,
    private readonly fold: Fold,
    private readonly ask: (command: string) => void,
    private readonly log: Logger | undefined,
  ) {}

  is(nick: string): boolean {
    return nick.length === this.current.length && this.fold(nick) === this.fold(this.current);
  }

  receive(line: Line): void {
    const { command, nick, params } = line;
    if (command === '001') {
      this.current = params[0] ?? this.wanted;
      if (this.is(this.wanted)) return;
      const why = this.#isValid ? 'is taken' : 'is too long or not allowed on this server';
      this.log?.warn(`The nick ${this.wanted} ${why}, so the hub is ${this.current} for now.`);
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
    if (this.#isValid && !this.is(this.wanted)) this.ask(`NICK ${this.wanted}`);
  }

  #tryAnother(refusal: Line): void {
    if (++this.#tries > MOST_TRIES) {
      throw new ChatError(
        'IRC_NO_NICK',
        `the server takes no nick like ${this.wanted}: ${reasonIn(refusal)}; set another`,
      );
    }
    if (this.#tries > 1)
      return this.ask(`NICK ${this.wanted.slice(0, SAFE_LENGTH - 3)}${randomInt(100, 1000)}`);
    this.#isValid = refusal.command !== INVALID;
    this.ask(`NICK ${this.#isValid ? `${this.wanted}_` : this.wanted.slice(0, SAFE_LENGTH)}`);
  }
}
