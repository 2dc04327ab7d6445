import type { Poster, Relay } from '../contract/poster.js';
import { Attempt, type Desk } from './attempt.js';
import { sendDeletion, sendEdit } from './changes.js';
import { foldEvents } from './fold-events.js';
import { finishJoined, sendJoined } from './joined.js';
import type { Letter } from './letter.js';
import { linkCopy, sendMessage, sendStandIn } from './new-message.js';
import type { Route } from './route.js';

/** What a route has of its own, apart from its endpoint's state. */
export type Way = Omit<Route, 'isOpen' | 'report'>;

/** To a place that people read: the engine makes the posts. */
export function posting(desk: Desk): Way {
  const { poster, layout } = desk;
  return {
    get underWay() {
      return poster.underWay ?? 1;
    },
    canRemove: poster.remove !== undefined,
    holdsPosts: poster.windDown !== undefined,
    needsTurn: (letter) =>
      dependsOnEarlier(letter, poster) || (letter.message.kind === 'event' && !!poster.isPaced),
    plan(first, waiting, joins) {
      const isFree = first.made.size === 0 && !first.goesAlone && first.firstCopy === undefined;
      const folded = isFree && poster.isPaced ? foldEvents(waiting) : undefined;
      const letters = isFree && joins && !folded ? waiting.slice(0, layout.joinable(waiting)) : [];
      return {
        count: folded?.count ?? Math.max(1, letters.length),
        async send(progress) {
          const attempt = new Attempt(desk, first, progress);
          if (folded) return sendMessage(attempt, folded.message);
          if (!attempt.isFirst) await finishJoined(attempt, letters.length > 1 ? letters : [first]);
          return letters.length > 1 ? sendJoined(attempt, letters) : sendOne(attempt, first);
        },
      };
    },
    windDown: () => poster.windDown?.(),
  };
}

async function sendOne(attempt: Attempt, letter: Letter): Promise<void> {
  const { message, firstCopy } = letter;
  if (firstCopy !== undefined) return linkCopy(attempt, message, firstCopy);
  if (letter.takeSuspicion()) letter.removeStandIn = await sendStandIn(attempt, message);
  if (message.deletes !== undefined) await sendDeletion(attempt, message, message.deletes);
  else if (message.replaces !== undefined) await sendEdit(attempt, message, message.replaces);
  else await sendMessage(attempt, message);
  await letter.removeStandIn?.().catch(() => undefined);
}

/** It needs the ids of earlier posts. */
function dependsOnEarlier({ message, firstCopy }: Letter, poster: Poster): boolean {
  if (message.deletes !== undefined) return poster.remove !== undefined;
  if (message.replaces !== undefined) return poster.edit !== undefined;
  return (message.replyTo ?? firstCopy) !== undefined && poster.hasReplies === true;
}

/** To a place that programs read: the driver gets each message whole. */
export function relaying(relay: Relay, { host }: Pick<Desk, 'host'>): Way {
  return {
    underWay: relay.underWay ?? 1,
    canRemove: false,
    holdsPosts: false,
    needsTurn: () => false,
    plan: (letter) => ({
      count: 1,
      async send({ left }) {
        const { message } = letter;
        // Nothing can stand in for it, so it is only tried again.
        letter.takeSuspicion();
        const { replyTo, room } = message;
        const parent = replyTo && (await host.history?.current?.get(replyTo).catch(() => undefined));
        const relayed = relay.relay(message, parent && parent.room === room ? parent : undefined);
        left();
        await relayed;
      },
    }),
    windDown: () => undefined,
  };
}
