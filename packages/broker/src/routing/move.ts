import { ChatError } from '@chat/api';
import { countIn } from '../mailbox/backlog-reader.js';
import type { Slot, Span } from '../mailbox/backlog.js';
import type { Mailbox } from '../mailbox/mailbox.js';
import type { Mailboxes } from './mailboxes.js';

/**
 * Empties the mailbox of an endpoint that is away into another, ahead of what waits there. What came since the other has
 * listened is left out, as it has that itself. Resolves to the number of messages.
 */
export async function moveBacklog(mailboxes: Mailboxes, oldId: string, newId: string): Promise<number> {
  const [from, to] = pair(mailboxes, oldId, newId);
  const { since } = to;
  const earlier = new Map<Span, Span>();
  const { journal } = mailboxes.storage();
  for (const span of from.backlog.spans()) {
    if (!journal) throw refusal('The backlog is in the journal, which is not running. Start it first.');
    const { state, audience, after } = span;
    const range = { after, upTo: Math.min(span.upTo, since.position) };
    earlier.set(span, { state, audience, ...range, ...(await countIn(journal, { ...audience, ...range })) });
  }
  // Either may have come or gone while the journal counted.
  pair(mailboxes, oldId, newId);
  const moved = from.backlog.takeAll().flatMap((item): (Slot | Span)[] => {
    if (item.state === 'onDisk') return [earlier.get(item) ?? []].flat().filter(({ count }) => count > 0);
    const { sequence, position = 0 } = item.entry;
    if (sequence > 0 ? sequence <= since.sequence : position <= since.position) return [item];
    mailboxes.unstored.delete(item);
    return [];
  });
  const count = moved.reduce((sum, item) => sum + (item.state === 'onDisk' ? item.count : 1), 0);
  to.counts.accepted += count;
  to.counts.unannounced += from.counts.unannounced;
  if (count > 0) to.since = from.since;
  to.backlog.insert(moved);
  to.screenAndPump();
  return count;
}

function pair(mailboxes: Mailboxes, oldId: string, newId: string): [Mailbox, Mailbox] {
  const from = mailboxes.away(oldId);
  const to = mailboxes.get(newId);
  if (!to?.durable || to === from)
    throw refusal(`"${newId}" is not another endpoint that keeps a backlog. "status" lists them.`);
  const [needed, heard] = [from.audience.rooms, to.audience.rooms];
  if (heard && !needed?.every((room) => heard.includes(room))) {
    const rooms = needed?.join(', ') ?? 'all rooms';
    throw refusal(`${oldId} has messages of ${rooms}. Let ${newId} listen there first.`);
  }
  return [from, to];
}

function refusal(reason: string): ChatError {
  return new ChatError('CANNOT_MOVE', reason);
}
