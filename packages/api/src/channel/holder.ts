import { setTimeout as sleep } from 'node:timers/promises';
import type { MessageHolder } from '../holder.js';
import type { ChannelEndpoint } from './endpoint.js';

/** A moderator's answer waits this long for the posts to be taken down. */
const ANSWER_MS = 3_000;

/** A network as a place that holds messages: in its outboxes, and in the posts that it has made. */
export function holderOf(endpoints: () => readonly ChannelEndpoint[]): MessageHolder {
  return {
    // Only a mailbox needs to know when that is safe, and it asks for itself.
    forget: (deletion) => void Promise.allSettled(endpoints().map((endpoint) => endpoint.forget(deletion))),
    withhold(id) {
      for (const { outbox } of endpoints()) outbox.retract(id);
    },
    async leftovers(deletions) {
      const graceOver = sleep(ANSWER_MS, undefined, { ref: false });
      await Promise.all(endpoints().map(({ aftercare }) => aftercare.chores.finish(graceOver)));
      return endpoints().flatMap(({ aftercare }) => aftercare.leftovers(deletions));
    },
  };
}
