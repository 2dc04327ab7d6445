import { authorOf } from '../../author.js';
import { asFormatted } from '../../formatted/formatted.js';
import type { Connection } from '../contract/connection.js';
import type { Incoming } from '../contract/incoming.js';
import { derivedId } from '../derived-id.js';
import { roomsOf } from '../settings/routing.js';
import { type Heard, isMade, type Link } from '../stored/links.js';
import { download, partsOf } from './download.js';
import type { Reception } from './place.js';
import { digestOf, type Draft, lastOfEachRoom, postsOf, type Speaker, type Speaking } from './speaking.js';

type Deletion = Parameters<Connection['receiveDeletion']>;
const MOST_PURGED = 10_000;

/** Takes an edit by a post's author, which may also take files away or add some. */
export async function takeEdit(
  speaking: Speaking,
  incoming: Incoming,
  found: Link[],
  reception: Reception,
): Promise<void> {
  const { place, shared } = speaking;
  // Without a note it is deleted.
  const noted = lastOfEachRoom(found).filter(({ note }) => note);
  const originals = noted.filter(
    (link): link is Link<Heard> =>
      link.note?.role === 'heard' && !!incoming.author && link.note.author === incoming.author,
  );
  if (originals.length < noted.length) return place.drop("it edits somebody else's message");
  const before = originals[0]?.note.files;
  if (!originals[0]) return;
  // Journals of format 1 do not tell which file is which, so there only the loss of all is followed.
  const given = before || incoming.files?.length === 0 ? incoming.files : undefined;
  const messageIds = originals.map(({ messageId }) => messageId);
  const files = given ? await download(given, messageIds, shared, reception, before) : before;
  const current = given && !before && (await shared.host.history?.current?.current(messageIds[0] ?? ''));
  const hasOtherFiles = current
    ? !!current.attachments?.length
    : Object.keys(files ?? {}).join() !== Object.keys(before ?? {}).join();
  const { text, attachments } = partsOf(incoming.text, files ?? {});
  const isBare = asFormatted(text).text === '';
  if (isBare && attachments.length === 0) {
    // With its last file, all that there was is taken away.
    const post = { id: incoming.replaces ?? '', source: incoming.source };
    return hasOtherFiles ? takeDeletion(speaking, post, { author: incoming.author ?? '' }) : undefined;
  }

  const digest = digestOf(incoming.text);
  const drafts: Draft[] = [];
  const links: Link[] = [];
  for (const original of originals) {
    const { messageId, note } = original;
    const { room } = note;
    if (note.digest !== digest || hasOtherFiles) {
      const id = speaking.idOf(incoming, incoming.id, room);
      const words = {
        ...speaking.wordsOf(text),
        attachments: hasOtherFiles || isBare ? attachments : undefined,
      };
      drafts.push({ id, room, replaces: messageId, ...words });
      if (note.digest !== undefined) links.push({ ...original, note: { ...note, digest, files } });
    }
    // One that changes nothing is linked too, or its replay would undo a later edit.
    for (const post of postsOf(incoming))
      links.push({ messageId, post, note: { role: 'heard edit', room }, isEdit: true });
  }
  await shared.links.add(speaking.senderId(incoming), links, await speaking.submit(incoming, drafts));
}

/** Takes the deletion of a post: of a message, of a reaction, or of a post of the hub's, which is then gone only here. */
export async function takeDeletion(speaking: Speaking, post: Deletion[1], by: Deletion[2]): Promise<void> {
  const { place, shared } = speaking;
  const { links, postponed, host } = shared;
  const senderId = speaking.senderId(post);
  const linked = await speaking.find(post, post.id);
  const found = linked.length > 0 ? linked : await speaking.findUnlinked(post, post.id);
  host.trace?.current?.forget(speaking.idOf(post, post.id, ''));
  // A journal that stops between two look-ups leaves a link without its note. Without one, an edit stands in for its post.
  const isKnown = found.some(
    (link) => isMade(link) || (link.note && link.messageId === speaking.idOf(post, post.id, link.note.room)),
  );
  const isPostponed = !isKnown && postponed.add(() => takeDeletion(speaking, post, by));
  // The id of a message follows from its post's, so this one need not wait, and the broker keeps it through a restart.
  for (const room of isPostponed && by === 'moderator' ? roomsOf(place.settings, 'in') : []) {
    await submitDeletion(speaking, { ...post, sender: '' }, speaking.idOf(post, post.id, room), room);
  }
  for (const link of found) {
    const { messageId, note } = link;
    if (isMade(link) && by === 'moderator' && ['text', 'joined', 'extra'].includes(link.note.role)) {
      const { room, key, file } = link.note;
      await links.add(senderId, [{ ...link, note: { role: 'gone', room, key, file } }]);
    }
    if (!note || !('sender' in note) || place.settings.direction === 'out') continue;
    if (by !== 'moderator' && (by.author !== note.author || by.owns?.(link.post) === false))
      return place.drop("it deletes somebody else's message");
    const { room, sender, author } = note;
    if (note.role === 'reaction') {
      const reacts = { to: note.to, emoji: note.emoji, removed: true };
      await speaking.submit({ sender, author }, [
        { id: derivedId(messageId, 'removed'), room, message: '', reacts },
      ]);
      continue;
    }
    if (post.onlyThisVersion && (await undoEdit(speaking, post, { ...link, note }))) continue;
    await submitDeletion(speaking, { ...post, sender, author }, messageId, room);
    const erased = (await links.of(senderId, { messageId })).map((version) => ({
      ...version,
      note: undefined,
    }));
    await links.add(senderId, erased, false);
    for (const other of erased.filter((version) => version.post.id !== post.id)) {
      for (const id of (await links.notes(senderId, `stand-in ${other.post.id}`)).keys())
        if (id !== post.id) await takeDeletion(speaking, { ...post, id }, by);
    }
  }
}

/** Deletes one edit, and lets the version before it stand again. False if the post is no edit, or that version is not stored. */
async function undoEdit(speaking: Speaking, post: Deletion[1], original: Link<Heard>): Promise<boolean> {
  const { links, host } = speaking.shared;
  const { messageId, note } = original;
  const senderId = speaking.senderId(post);
  const edits = (await links.ofEdits(senderId, messageId)).filter((edit) => edit.note);
  const undone = edits.find((edit) => edit.post.id === post.id);
  if (!undone) return false;
  const idOf = (edit: Link): string => speaking.idOf(post, edit.post.id, note.room);
  const others = [messageId, ...edits.filter((edit) => edit !== undone).map(idOf)];
  const history = host.history?.current;
  const versions = await Promise.all(others.map(async (id) => history?.get(id).catch(() => undefined)));
  const earlier = versions.findLast(Boolean);
  if (!earlier) return false;
  const from = { ...post, sender: note.sender, author: note.author };
  const changed: Link[] = [{ ...undone, note: undefined }];
  if (undone === edits.at(-1)) {
    const { message, formatted, kind } = earlier;
    const attachments = versions.findLast((version) => version?.attachments)?.attachments ?? [];
    const id = derivedId(idOf(undone), 'undone');
    await links.note(senderId, `restored ${earlier.id}`, id);
    const draft = { id, room: note.room, replaces: messageId, message, formatted, attachments };
    // If a filter drops it, only the whole message can take the edit's words along.
    if ((await speaking.submit({ ...from, kind }, [draft])) && !(await history?.get(id))) return false;
    const files = Object.entries(note.files ?? {}).filter(([, file]) =>
      attachments.some((kept) => typeof file === 'object' && kept.id === file.id),
    );
    changed.push({ ...original, note: { ...note, digest: '', files: Object.fromEntries(files) } });
  }
  const repeats = await links.notes(senderId, `restored ${idOf(undone)}`);
  for (const id of [idOf(undone), ...repeats.keys()]) await submitDeletion(speaking, from, id, note.room);
  await links.add(senderId, changed);
  return true;
}

/** Takes a moderator's deletion of a thread, or of all that one author has said here. */
export async function takePurge(
  speaking: Speaking,
  of: Parameters<Connection['receivePurge']>[1],
): Promise<void> {
  const { place, shared } = speaking;
  // What only memory knows goes at once, as a crash would leave its posts where they are.
  shared.postponed.add(() => takePurge(speaking, of));
  if ('group' in of) {
    const posts = await shared.links.notes(place.id, `group ${of.group}`);
    for (const id of posts.keys()) await takeDeletion(speaking, { id }, 'moderator');
    return;
  }
  const { archive, trace } = shared.host;
  const who = `${speaking.network}:${of.author}`;
  const said: { id: string; room: string }[] =
    trace?.current?.unstored().filter((one) => one.senderId === place.id && authorOf(one) === who) ?? [];
  for await (const { id, room, senderId, replaces } of archive?.current?.saidBy(who) ?? []) {
    if (senderId === place.id && replaces === undefined && said.push({ id, room }) > MOST_PURGED)
      said.shift();
  }
  await Promise.all(said.map(({ id, room }) => submitDeletion(speaking, { sender: '' }, id, room)));
}

async function submitDeletion(
  speaking: Speaking,
  from: Speaker,
  deletes: string,
  room: string,
): Promise<void> {
  await speaking.submit(from, [{ id: derivedId(deletes, 'deleted'), room, message: '', deletes }]);
}
