import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ChannelSettings, Connection } from '@chat/api/channel';
import type { Update } from '@grammyjs/types';
import type { BotApi } from './bot-api.js';

/** Telegram shows no more than the oldest so many updates that are not confirmed. */
export const WINDOW = 100;
const POLL_SECONDS = 25;
/** The least time between two polls of which the second confirms nothing. */
const PAUSE_MS = 500;
/** Telegram discards updates that are older. */
const KEPT_MS = 86_400_000;
/** The time of the last poll is rounded down to this, so that it is rarely written. */
const STEP_MS = 600_000;
/** The others are for buttons, payments, business accounts, join requests, and totals that name nobody. */
const KINDS = [
  'message',
  'edited_message',
  'channel_post',
  'edited_channel_post',
  'message_reaction',
  'my_chat_member',
] as const;

/** A bot that only writes leaves its updates alone, so it can share its token with a program that reads them. */
export function needsPoll(channels: readonly ChannelSettings[]): boolean {
  return channels.some(({ direction }) => direction !== 'out');
}

/** Reads the one queue that Telegram keeps for all of a bot's chats, while any of them is read. */
export class UpdatePoll {
  /** How far it has come. At the present, nothing that had piled up can come again. */
  #reached: 'nothing' | 'Telegram' | 'the present' = 'nothing';
  #polling: AbortController | undefined;
  readonly #events = new EventEmitter().setMaxListeners(0);

  /** `isBacklog` tells whether the update may have waited at Telegram, and so may be from a time when its chat was off. */
  constructor(
    private readonly api: BotApi,
    private readonly connection: Connection,
    private readonly take: (update: Update, isBacklog: () => boolean) => Promise<void>,
  ) {}

  /** Lasts as long as the connection, and rejects if a poll fails. */
  async run(): Promise<void> {
    const { signal } = this.connection;
    signal.addEventListener('abort', () => this.#polling?.abort());
    while (!signal.aborted) {
      if (!needsPoll(this.connection.channels)) {
        await once(this.#events, 'review', { signal });
        continue;
      }
      const polling = (this.#polling = new AbortController()).signal;
      await this.#poll(polling).catch((error: unknown) => {
        if (!polling.aborted) throw error;
      });
    }
  }

  /** Starts or ends the poll, after a change of the chats. With `anew`, all that is queued by now counts as backlog. */
  review(anew = false): void {
    this.#events.emit('review');
    if (needsPoll(this.connection.channels) && !anew) return;
    this.#reached = 'nothing';
    this.#polling?.abort();
  }

  async reaches(goal: 'Telegram' | 'the present', signal: AbortSignal): Promise<void> {
    while (![goal, 'the present'].includes(this.#reached)) await once(this.#events, 'read', { signal });
  }

  /**
   * Hands each update to `take` once, and confirms it when the hub has it safe. While that takes long, Telegram repeats
   * the unconfirmed updates at once, and the new ones are found behind them.
   */
  async #poll(signal: AbortSignal): Promise<never> {
    const { whenSafe, log } = this.connection;
    /** Whether each was backlog. By id and not by a highest id, as ids start anew at random after a silent week. */
    let taken = new Map<number, boolean>();
    /** It makes Telegram forget all updates before it, for good. As ids may start anew, each is sent only once. */
    let offset: number | undefined;
    let wake = new AbortController();
    const confirmUpTo = (next: number | undefined): void => {
      offset = next;
      wake.abort();
    };
    let isBehind = true;
    let hasWarned = false;
    signal.addEventListener('abort', () => wake.abort());

    for (;;) {
      const askedAt = performance.now();
      const timeout = this.#reached === 'the present' ? POLL_SECONDS : 0;
      // Without `allowed_updates`, what another program asked for last would hold.
      const request = { offset, timeout, limit: WINDOW, allowed_updates: KINDS };
      confirmUpTo(undefined);
      const updates = await this.api.call('getUpdates', request, { seconds: timeout + 15, signal });
      await noteGap(this.connection, updates.length < WINDOW);
      const fresh = updates.filter(({ update_id }) => !taken.has(update_id));
      taken = new Map(updates.map(({ update_id }) => [update_id, taken.get(update_id) ?? isBehind]));
      for (const update of fresh) {
        await this.take(update, () => isBehind || signal.aborted);
        const confirm = (): void => confirmUpTo(update.update_id + 1);
        // If it rejects, the connection ends, and the next one is given the update again.
        whenSafe().then(confirm, () => undefined);
      }
      signal.throwIfAborted();
      isBehind = updates.length >= WINDOW;
      this.#reached = isBehind || [...taken.values()].includes(true) ? 'Telegram' : 'the present';
      this.#events.emit('read');

      const isStuck = isBehind && fresh.length === 0;
      if (isStuck && !hasWarned) {
        log.warn(
          `${WINDOW} messages from Telegram are not yet safe from a crash, so newer ones wait at Telegram, ` +
            'for up to 24 hours. See in "status" why the journal does not store them.',
        );
      }
      hasWarned = isStuck;
      const pause = askedAt + PAUSE_MS - performance.now();
      if (offset === undefined && pause > 0 && (timeout > 0 || updates.length > 0)) {
        wake = new AbortController();
        await sleep(pause, undefined, { signal: wake.signal }).catch(() => undefined);
      }
    }
  }
}

/** Announces that Telegram may have discarded updates, if its queue was last read to the end too long ago. */
async function noteGap(
  { positions, channels, announceGap, wasOff }: Connection,
  isAtEnd: boolean,
): Promise<void> {
  const now = Date.now();
  const isGap = now - Number((await positions.get('read at')) ?? now) > KEPT_MS;
  for (const { name } of isGap ? channels.filter(({ name }) => !wasOff(name)) : []) {
    await announceGap(name, 'the hub was away for longer than the 24 hours that Telegram keeps them');
  }
  if (isGap || isAtEnd) positions.set('read at', String(now - (now % STEP_MS)));
}
