import { newMessageId } from '../../message.js';
import type { IncomingReaction } from '../contract/incoming.js';
import { roomsOf } from '../settings/routing.js';
import type { Link } from '../stored/links.js';
import { bareEmoji } from '../text/format.js';
import { lastOfEachRoom, type Speaking } from './speaking.js';

/** The hub keeps no more different ones on a message. */
const MOST_EMOJI = 50;

/** Compares a reaction with what the hub has for that message, and hands over each difference. */
export async function takeReaction(speaking: Speaking, reaction: IncomingReaction): Promise<void> {
  const { place, shared } = speaking;
  const { id: remoteId, author, sender = author ?? '', removed = [] } = reaction;
  const added = reaction.added?.slice(0, MOST_EMOJI) ?? [];
  // An app's own function has not asked for reactions.
  if (!place.settings.reactions || !shared.host.component) return;
  if (remoteId !== undefined && (await shared.links.of(place.id, { remoteId })).length > 0) return;
  if (added.length > 0 && place.ignores(sender, added.join(''), reaction) !== undefined) return;
  const has = (list: readonly string[], emoji: string): boolean =>
    list.some((one) => bareEmoji(one) === bareEmoji(emoji));

  for (const { messageId: to, note } of lastOfEachRoom(await speaking.find({}, reaction.to))) {
    if (!note || note.role === 'quoted' || !roomsOf(place.settings, 'in').includes(note.room)) continue;
    const { room } = note;
    const history = shared.host.history?.current;
    const message = await history?.current(to).catch(() => undefined);
    const known = (message?.reactions ?? []).flatMap(({ emoji, by }) =>
      by
        .filter((one) => one.senderId === place.id && (author ?? one.author) === one.author)
        .filter((one) => !reaction.except?.includes(one.author))
        .map((one) => ({ ...one, emoji })),
    );
    const gone = known.filter(({ emoji }) =>
      removed === 'others' ? !has(added, emoji) : has(removed, emoji),
    );
    // While the journal is away, nothing is known, and the network's word is passed on as it is.
    const unchecked =
      history || removed === 'others' ? [] : removed.map((emoji) => ({ emoji, author, name: sender }));
    for (const one of [...gone, ...unchecked]) {
      const reacts = { to, emoji: one.emoji, removed: true };
      await speaking.submit({ sender: one.name, author: one.author }, [
        { id: newMessageId(), room, message: '', reacts },
      ]);
    }
    for (const emoji of author === undefined ? [] : added) {
      const id = speaking.idOf({}, remoteId && `${remoteId} ${emoji}`, room);
      const isKnown = has(
        known.map((one) => one.emoji),
        emoji,
      );
      const isStored =
        isKnown ||
        (await speaking.submit({ ...reaction, sender }, [{ id, room, message: '', reacts: { to, emoji } }]));
      if (remoteId === undefined) continue;
      const name = speaking.nameOf({ ...reaction, sender });
      const link: Link = {
        messageId: id,
        post: { id: remoteId },
        note: { role: 'reaction', room, sender: name, author, to, emoji },
      };
      await shared.links.add(place.id, [link], isStored);
    }
  }
}
