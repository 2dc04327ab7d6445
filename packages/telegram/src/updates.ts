import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '@chat/api/channel';
import type { Update } from 'grammy/types';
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
const KINDS = ['message', 'edited_message', 'channel_post', 'edited_channel_post', 'my_chat_member'] as const;

/** The oldest updates. An `offset` makes Telegram forget all those before it, for good. */
export function getUpdates(api: BotApi, timeout = 0, offset?: number): Promise<Update[]> {
  // Without `allowed_updates`, what another program asked for last would hold.
  return api.call('getUpdates', { offset, timeout, limit: WINDOW, allowed_updates: KINDS }, timeout + 15);
}

/**
 * Hands each update to `take` once, until the connection ends, and confirms it when the hub has it safe. While that takes
 * long, Telegram repeats the unconfirmed updates at once, and the new ones are found behind them.
 */
export async function pollUpdates(
  api: BotApi,
  connection: Connection,
  { started, take }: { readonly started: () => void; readonly take: (update: Update) => Promise<void> },
): Promise<void> {
  const { signal, whenSafe, log } = connection;
  /** By id and not by a highest id, as ids start anew at random after a silent week. For that, an offset is sent only once. */
  let taken = new Set<number>();
  let offset: number | undefined;
  let wake = new AbortController();
  let hasWarned = false;
  signal.addEventListener('abort', () => wake.abort());

  let updates = await getUpdates(api);
  started();
  for (let askedAt = -Infinity; ;) {
    await noteGap(connection, updates.length < WINDOW);
    const fresh = updates.filter(({ update_id }) => !taken.has(update_id));
    taken = new Set(updates.map(({ update_id }) => update_id));
    for (const update of fresh) {
      await take(update);
      const confirm = (): void => {
        offset = update.update_id + 1;
        wake.abort();
      };
      // If it rejects, the connection ends, and the next one is given the update again.
      whenSafe().then(confirm, () => undefined);
    }
    const isStuck = fresh.length === 0 && updates.length >= WINDOW;
    if (isStuck && !hasWarned) {
      log.warn(
        `${WINDOW} messages from Telegram are not yet safe from a crash, so newer ones wait at Telegram, ` +
          'for up to 24 hours. See in "status" why the journal does not store them.',
      );
    }
    hasWarned = isStuck;

    const pause = askedAt + PAUSE_MS - performance.now();
    if (offset === undefined && pause > 0 && !signal.aborted) {
      wake = new AbortController();
      await sleep(pause, undefined, { signal: wake.signal }).catch(() => undefined);
    }
    const confirmed = offset;
    offset = undefined;
    askedAt = performance.now();
    updates = await getUpdates(api, POLL_SECONDS, confirmed);
  }
}

/** Announces that Telegram may have discarded updates, if its queue was last read to the end too long ago. */
async function noteGap({ positions, channels, announceGap }: Connection, isAtEnd: boolean): Promise<void> {
  const now = Date.now();
  const isGap = now - Number((await positions.get('read at')) ?? now) > KEPT_MS;
  for (const { name } of isGap ? channels : []) {
    await announceGap(name, 'the hub was away for longer than the 24 hours that Telegram keeps them');
  }
  if (isGap || isAtEnd) positions.set('read at', String(now - (now % STEP_MS)));
}
