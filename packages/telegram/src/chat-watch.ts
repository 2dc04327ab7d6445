import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '@chat/api';
import type { Connection, Poster } from '@chat/api/channel';
import type { Chat } from './chat.js';

/** No update tells of a change to privacy mode, so a chat that is not known to work is checked this often. */
const RECHECK_MS = 15_000;

/** Shows a chat as up or down, from one connection's start to its end. */
export class ChatWatch {
  #wake = new AbortController();

  constructor(
    readonly chat: Chat,
    private readonly poster: Poster,
    private readonly connection: Connection,
  ) {}

  /** The bot's rights may have changed. */
  readonly recheck = (): void => this.#wake.abort();

  async run(): Promise<void> {
    const { signal, up, down, log } = this.connection;
    const { name } = this.chat;
    let problem: string | undefined;
    let mustShowUp = true;
    signal.addEventListener('abort', this.recheck);
    while (!signal.aborted) {
      const woken = (this.#wake = new AbortController()).signal;
      let isFine = false;
      try {
        problem = await this.chat.findProblem();
        isFine = problem === undefined;
      } catch (error) {
        // A check that fails must not hold messages up. If something is wrong, posting will show it.
        log.debug(`Cannot check the Telegram chat ${name}: ${describeError(error)}`);
      }
      if (problem !== undefined) down(name, problem);
      // Not after each check, as `up` also ends the wait for a rate limit.
      else if (mustShowUp) up(name, this.poster);
      if (isFine && !woken.aborted) await once(woken, 'abort');
      else await sleep(RECHECK_MS, undefined, { signal: woken }).catch(() => undefined);
      mustShowUp = problem !== undefined || woken.aborted;
    }
  }
}
