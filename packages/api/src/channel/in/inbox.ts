import { asFormatted } from '../../formatted/formatted.js';
import { joinFormatted } from '../../formatted/edit.js';
import { CONCEALED, concealed, plainOf } from '../../formatted/plain.js';
import { newMessageId } from '../../message.js';
import type { Incoming, IncomingQuote } from '../contract/incoming.js';
import { roomsOf } from '../settings/routing.js';
import { type FileOutcomes, isMade, type Link } from '../stored/links.js';
import { shortName } from '../text/format.js';
import { takeEdit } from './changes.js';
import { download, partsOf } from './download.js';
import type { Reception } from './place.js';
import { digestOf, type Draft, postsOf, type Speaking } from './speaking.js';

/** What is older was caught up on, and comes all at once, however long it took to say. */
const LIVE_MS = 60_000;
const QUOTE_BYTES = 1_000;

/** Turns what is said in one of the network's channels into messages: one for each of its rooms. */
export class Inbox {
  /** Resolves when all that was taken is accepted and linked. A plain line does not wait for that, so many share a commit. */
  accepted: Promise<unknown> = Promise.resolve();
  /** The posts that are not linked yet. */
  readonly #unlinked = new Set<string | undefined>();

  constructor(
    readonly speaking: Speaking,
    private readonly reception: Reception,
  ) {}

  async receive(incoming: Incoming): Promise<void> {
    const { speaking } = this;
    const { place } = speaking;
    const { direction, events, edits, who } = place.settings;
    const { id, sender, kind, files = [], replaces, time } = incoming;
    const text = plainOf(asFormatted(incoming.text));
    const isEmpty = text === '' && files.length === 0 && replaces === undefined;
    if (direction === 'out' || (kind === 'event' && !events) || isEmpty) return;
    if (id !== undefined && (await this.#isKnown(incoming, id))) return;
    const key = place.ignores(sender, text, incoming);
    if (key !== undefined) return this.#trace(incoming, text, `${key} leaves it out`);
    if (replaces !== undefined) return edits === false ? undefined : this.#takeEdit(incoming, replaces);
    const isLive = time === undefined || Date.now() - time < LIVE_MS;
    if (who && text.trim() === '!who') return isLive ? place.answerWho() : undefined;
    if (!isLive || !place.loops.isLoop(sender, text))
      return this.#takePlain(incoming) ? undefined : this.#takeNew(incoming);
    place.drop('it is part of a loop');
    this.#trace(incoming, text, 'it is part of a loop');
  }

  async announceGap(reason: string): Promise<void> {
    const { settings } = this.speaking.place;
    const message = `Messages from ${settings.name} may be missing: ${reason}`;
    const drafts = roomsOf(settings, 'in').map((room) => ({ id: newMessageId(), room, message }));
    await this.speaking.submit({ sender: 'hub', kind: 'event' }, drafts);
  }

  /** A repeat, or the echo of a post of the hub's. */
  async #isKnown(incoming: Incoming, remoteId: string): Promise<boolean> {
    if (this.#unlinked.has(remoteId)) return true;
    const found = await this.speaking.shared.links.of(this.speaking.senderId(incoming), { remoteId });
    return found.some(({ note }) => note?.role !== 'quoted');
  }

  #trace(incoming: Incoming, message: string, reason: string): void {
    const { speaking } = this;
    const id = speaking.idOf(incoming, incoming.replaces ?? incoming.id, '');
    const line = {
      id,
      senderId: speaking.senderId(incoming),
      sender: speaking.nameOf(incoming),
      message,
      reason,
    };
    speaking.shared.host.trace?.current?.dropped(line);
  }

  async #takeEdit(incoming: Incoming, replaces: string): Promise<void> {
    await this.accepted;
    const originals = (await this.speaking.find(incoming, replaces)).filter(
      ({ note }) => note?.role !== 'quoted',
    );
    if (originals.length > 0) return takeEdit(this.speaking, incoming, originals, this.reception);
    if (incoming.mayBeUnchanged || asFormatted(incoming.text).text === '') return;
    // It stands for its original from now on, so that a deletion finds it.
    await this.#takeNew({
      ...incoming,
      text: joinFormatted(['(edit) ', incoming.text]),
      files: [],
      alias: replaces,
    });
    // Its deletion may name the original by another of its ids, which only the journal knows.
    const { links, postponed } = this.speaking.shared;
    if (postponed.isJournalAway && incoming.id !== undefined)
      await links.note(this.speaking.senderId(incoming), `stand-in ${replaces}`, incoming.id);
  }

  /** A line that nothing can name needs no id, link or look-up, which would double its cost. False for any other. */
  #takePlain(incoming: Incoming): boolean {
    const { speaking } = this;
    const { id, alias, files, replyTo, quote, rooms = roomsOf(speaking.place.settings, 'in') } = incoming;
    if (!incoming.isFleeting || rooms.length > 1 || (id ?? alias ?? files ?? replyTo ?? quote)) return false;
    const drafts = rooms.map((room) => ({ room, ...speaking.wordsOf(incoming.text) }));
    const done = speaking.submit(incoming, drafts);
    this.accepted = this.accepted.then(() => done);
    return true;
  }

  async #takeNew(incoming: Incoming): Promise<void> {
    const { speaking, reception } = this;
    const { place, shared } = speaking;
    const { author, replyTo, rooms = roomsOf(place.settings, 'in') } = incoming;
    const copies = rooms.map((room) => ({ room, id: speaking.idOf(incoming, incoming.id, room) }));
    const messageIds = copies.map(({ id }) => id);
    const files = incoming.files?.length ? await download(incoming.files, messageIds, shared, reception) : {};
    const { attachments, text } = partsOf(incoming.text, files);
    if (replyTo !== undefined) await this.accepted;
    const parents = replyTo === undefined ? [] : await speaking.find(incoming, replyTo);
    const drafts: Draft[] = [];
    for (const copy of copies) {
      const answers =
        replyTo !== undefined || incoming.quote ? await this.#answering(incoming, parents, copy.room) : {};
      drafts.push({ id: copy.id, room: copy.room, attachments, ...speaking.wordsOf(text), ...answers });
    }
    if (author && incoming.kind !== 'event' && messageIds[0]) {
      const { sender: name, handle, nickname, fullName } = incoming;
      place.people.spoke({ name, handle, nickname, fullName, author }, messageIds[0]);
    }
    const done = this.#submitAndLink(incoming, drafts, files).catch((error: unknown) =>
      reception.refuse(error),
    );
    this.accepted = this.accepted.then(() => done);
    // An app's own function is given one message at a time, unless the network would not wait.
    if (!shared.host.component && !incoming.isFleeting) await done;
  }

  /** What a reply points to in a room, and the words that it quotes if the hub cannot look them up. */
  async #answering(
    incoming: Incoming,
    parents: Link[],
    room: string,
  ): Promise<Pick<Draft, 'replyTo' | 'quote'>> {
    const { speaking } = this;
    const { links, host, postponed } = speaking.shared;
    const { quote, replyTo: post } = incoming;
    const here = parents.filter(({ note }) => note?.room === room && note.role !== 'quoted');
    const parent = (quote?.isChosen && lineWith(quote, here)) || here.at(-1);
    const text = quote && shortName(openWordsOf(quote), QUOTE_BYTES).trim();
    if (!quote || !text) return { replyTo: parent?.messageId };
    if (parent) {
      const chosenFrom =
        quote.isChosen && (await host.history?.current?.current(parent.messageId).catch(() => undefined));
      return {
        replyTo: parent.messageId,
        quote: chosenFrom ? { sender: chosenFrom.sender, text } : undefined,
      };
    }
    // It is deleted or was said in another room, or only the journal could tell.
    if (quote.isOwn || postponed.isJournalAway || parents.some(({ note }) => note?.role !== 'quoted'))
      return {};
    if (speaking.place.leavesOut(quote.sender, plainOf(asFormatted(quote.text)), quote)) return {};
    const sender = speaking.nameOf(quote);
    if (post === undefined) return { quote: { sender, text } };
    // Linked, so that the quotation goes when that post is deleted.
    const messageId = speaking.idOf(incoming, post, room);
    const note = { role: 'quoted', room, sender, author: quote.author } as const;
    await links.add(speaking.senderId(incoming), [{ messageId, post: { id: post }, note }]);
    return { replyTo: messageId, quote: { sender, text } };
  }

  async #submitAndLink(incoming: Incoming, drafts: readonly Draft[], files: FileOutcomes): Promise<void> {
    const { speaking } = this;
    const { links } = speaking.shared;
    const { id: remoteId, author, group } = incoming;
    const senderId = speaking.senderId(incoming);
    this.#unlinked.add(remoteId);
    const isStored = await speaking.submit(incoming, drafts);
    const heard = postsOf(incoming).flatMap((post) => {
      const note = { sender: speaking.nameOf(incoming), author, digest: digestOf(incoming.text), files };
      return drafts.map(({ id, room }): Link => ({
        messageId: id,
        post,
        note: { role: 'heard', room, ...note },
      }));
    });
    if (heard.length > 0) await links.add(senderId, heard, isStored);
    if (group !== undefined && remoteId !== undefined) await links.note(senderId, `group ${group}`, remoteId);
    this.#unlinked.delete(remoteId);
  }
}

/** Of the messages that share a joined post, the one in whose line the chosen words begin. */
function lineWith(quote: IncomingQuote, links: readonly Link[]): Link | undefined {
  const [start = ''] = asFormatted(quote.text).text.trim().split('\n');
  return links.findLast((link) => isMade(link) && asFormatted(link.note.line ?? '').text.includes(start));
}

function openWordsOf({ text, files = [] }: IncomingQuote): string {
  const names = files.map(({ name, spoiler }) => (spoiler ? CONCEALED : `[${name}]`));
  return plainOf(concealed(asFormatted(text))) || names.join(' ');
}
