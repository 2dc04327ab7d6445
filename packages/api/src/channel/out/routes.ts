import type { Deletion } from '../../holder.js';
import { Refused } from '../contract/failures.js';
import type { Poster, Relay } from '../contract/poster.js';
import { Attempt } from './attempt.js';
import type { Desk } from './desk.js';
import { sendEdit } from './edits.js';
import { gatherEdits } from './fold-edits.js';
import { foldEvents } from './fold-events.js';
import { finishJoined, isJoining, sendJoined } from './joined.js';
import type { Letter } from './letter.js';
import { linkCopy, sendMessage, sendStandIn } from './new-message.js';
import type { Progress, Route } from './route.js';

/** What a route has of its own, apart from its endpoint's state. */
export type Way = Omit<Route, 'isOpen' | 'report'>;

/** To a place that people read: the engine makes the posts. */
export function posting(desk: Desk): Way {
  const { poster, layout } = desk;
  return {
    get underWay() {
      return poster.underWay ?? 1;
    },
    holdsPosts: poster.windDown !== undefined,
    needsTurn: (letter) =>
      dependsOnEarlier(letter, poster) || (letter.message.kind === 'event' && !!poster.isPaced),
    arrange: (waiting) => (poster.hasSingleLines ? waiting : gatherEdits(waiting)),
    plan(first, waiting, joins) {
      const isFree = first.made.size === 0 && !first.goesAlone && first.firstCopy === undefined;
      const folded = isFree && poster.isPaced ? foldEvents(waiting) : undefined;
      const letters = isFree && joins && !folded ? waiting.slice(0, layout.joinable(waiting)) : [];
      return {
        count: folded?.count ?? Math.max(1, letters.length),
        send(progress) {
          const attempt = new Attempt(desk, first, progress);
          if (folded) return sendMessage(attempt, folded.message);
          return attempt.isFirst && letters.length <= 1
            ? sendOne(attempt, first)
            : sendAfterJoined(attempt, letters, progress);
        },
      };
    },
    windDown: () => poster.windDown?.(),
  };
}

/** Sends several letters in one post, or the attempt's one. They may have been in a joined post that got no answer. */
async function sendAfterJoined(
  attempt: Attempt,
  letters: readonly Letter[],
  progress: Progress,
): Promise<void> {
  const { desk, letter } = attempt;
  const ids = [letter, ...letters].map(({ message }) => message.id);
  if (await isJoining(desk)) await desk.turns.run(() => finishJoined(attempt, ids));
  if (letters.length > 1) {
    const edits = await desk.turns.run(() => sendJoined(attempt, letters));
    for (const edit of edits) await sendOne(new Attempt(desk, edit, progress), edit);
    return;
  }
  if (letter.takeSuspicion()) letter.removeStandIn = await sendStandIn(attempt, letter.message);
  await sendOne(attempt, letter);
  await letter.removeStandIn?.().catch(() => undefined);
}

/** If the network refuses a real reply or formatting, the message goes again without. */
function sendOne(attempt: Attempt, letter: Letter): Promise<void> {
  const { message, firstCopy } = letter;
  const { poster, layout } = attempt.desk;
  if (message.deletes !== undefined) return attempt.desk.forget(message as Deletion);
  if (firstCopy !== undefined) return linkCopy(attempt, message, firstCopy);
  const sent =
    message.replaces === undefined
      ? sendMessage(attempt, message)
      : sendEdit(attempt, message, message.replaces);
  // With others under way, it would arrive behind them.
  if ((poster.underWay ?? 1) > 1) return sent;
  return sent.catch((error: unknown) => {
    if (!(error instanceof Refused)) throw error;
    if (attempt.used.reply && !attempt.mustQuote) attempt.mustQuote = true;
    else if (!attempt.used.formatting || !layout.makePlain(message)) throw error;
    return sendOne(attempt, letter);
  });
}

/** It needs the ids of earlier posts. Or it quotes, and must not lie in a driver's queue while what it quotes is deleted. */
function dependsOnEarlier({ message, firstCopy }: Letter, poster: Poster): boolean {
  if (message.replaces !== undefined) return poster.edit !== undefined || message.attachments !== undefined;
  if (message.replyTo !== undefined && poster.isPaced) return true;
  return (message.replyTo ?? firstCopy) !== undefined && poster.hasReplies === true;
}

/** To a place that programs read: the driver gets each message whole. */
export function relaying(relay: Relay, { host, deleted }: Pick<Desk, 'host' | 'deleted'>): Way {
  return {
    underWay: relay.underWay ?? 1,
    holdsPosts: false,
    needsTurn: () => false,
    plan: (letter) => ({
      count: 1,
      async send({ left }) {
        const { message } = letter;
        // Nothing can stand in for it, so it is only tried again.
        letter.takeSuspicion();
        const { replyTo, room } = message;
        const parent = replyTo && (await host.history?.current?.current(replyTo).catch(() => undefined));
        const relayed = relay.relay(
          replyTo && deleted.has(replyTo) ? { ...message, quote: undefined } : message,
          parent && parent.room === room ? parent : undefined,
        );
        left();
        await relayed;
      },
    }),
    windDown: () => undefined,
  };
}
