import { after, type IncomingFile, type Posted } from '@chat/api/channel';
import type { Archive, RoomMessage } from './archive.js';
import { isEncrypted, linksIn, reactionIn, retractedIn, wordsIn } from './content.js';
import type { Room, Speaker } from './room.js';
import { NS } from './stanzas.js';
import type { Uploads } from './uploads.js';

/** If the archive has lost our position, it is read from this long before, as clocks differ. Repeats are dropped. */
const OVERLAP_MS = 60_000;
const UNREADABLE = /^(feature-not-implemented|forbidden|service-unavailable)$/;
const HINTS = {
  encryption:
    'Somebody writes with end-to-end encryption, which the hub cannot read. Ask them to switch it off here.',
  authors:
    "The room does not tell who is behind a nick, so a deletion could not be checked. Make the hub's account an admin there.",
};

/** Passes a room's messages to the hub, and keeps the position from which to read what was missed. */
export class RoomReader {
  /** While it reads a time in which the hub was shut out, only deletions pass. */
  #isShutOut = false;

  constructor(
    private readonly room: Room,
    private readonly uploads: Uploads,
  ) {}

  /** A room that `isNew` was made by the hub's join, so what an earlier one had is gone. */
  async catchUp(isNew: boolean): Promise<void> {
    const { stay, features } = this.room;
    const saved = await stay.connection.positions.get(stay.name);
    const goWithout = (why: string): Promise<void> => this.#goWithout(why, saved !== undefined);
    this.#isShutOut = await stay.wasShutOut();
    if (!features.includes(NS.archive)) await goWithout('it is switched off');
    else await this.#resume(saved, isNew).catch(after(UNREADABLE, ({ message }) => goWithout(message)));
    if (this.#isShutOut) await stay.noteReturn(saved !== undefined);
    this.#isShutOut = false;
  }

  async pass(said: RoomMessage): Promise<void> {
    const speaker = this.room.speakerOf(said);
    if (speaker) await this.#relay(said, speaker);
    else if (said.isOwn === undefined) this.room.reflections.take(said);
    if (said.id !== undefined) this.#save(said.id, said.time);
  }

  async #relay({ message, id, time }: RoomMessage, speaker: Speaker): Promise<void> {
    const { receive, receiveReaction, drop, hint } = this.room.stay;
    const { sender, author, visit } = speaker;
    const retracted = retractedIn(message);
    if (retracted !== undefined) return this.#retract(retracted, speaker);
    if (this.#isShutOut) return;
    const subject = message.getChild('body') ? null : message.getChildText('subject');
    if (subject !== null)
      return receive({ id, time, sender, kind: 'event', text: `set the topic: ${subject}` });
    if (sender === '') return;
    const reaction = reactionIn(message);
    if (reaction) return receiveReaction({ ...reaction, sender, author });
    if (isEncrypted(message)) {
      hint('encryption', HINTS.encryption);
      return drop('it is encrypted');
    }
    const files: IncomingFile[] = [];
    for (const link of linksIn(message)) {
      const file = await this.uploads.fileAt(link);
      if (file) files.push({ ...file, spoiler: message.getChild('spoiler', NS.spoiler) && true });
    }
    const words = wordsIn(message, files, (chosen) => chosenBy(speaker, chosen));
    const quote = words.quote && {
      ...words.quote,
      isOwn: words.quote.sender === this.room.self?.nick || this.room.reflections.has(words.replyTo),
    };
    await receive({ ...words, quote, id, time, sender, author, files, detail: visit });
  }

  async #retract(id: string, speaker: Speaker): Promise<void> {
    const { receiveDeletion, hint } = this.room.stay;
    const { sender, author, visit } = speaker;
    // Only the room itself speaks without a nick.
    if (sender === '') return receiveDeletion({ id }, 'moderator');
    // Some clients name the id that they chose, and not the room's.
    await receiveDeletion({ id: chosenBy(speaker, id) }, { author });
    const owns = ({ detail }: Posted): boolean => {
      if (detail !== visit) hint('authors', HINTS.authors);
      return detail === visit;
    };
    await receiveDeletion({ id }, visit === undefined ? { author } : { author, owns });
  }

  async #resume(saved: string | undefined, isNew: boolean): Promise<void> {
    const { archive, stay } = this.room;
    if (saved === undefined) return this.#save(await archive.newestId());
    const { id, time } = JSON.parse(saved) as { id?: string; time: number };
    if (id === undefined ? !isNew : await archive.has(id)) return this.#read({ id });
    await stay.announceGap("the room's archive no longer reaches back to when the hub left");
    this.#save(undefined);
    await this.#read({ time: time - OVERLAP_MS });
  }

  async #read(since: Parameters<Archive['since']>[0]): Promise<void> {
    const { stay, archive } = this.room;
    const ownPost = (said: RoomMessage): { id: string; time: number } | undefined =>
      said.id && said.time && !this.room.speakerOf(said) ? { id: said.id, time: said.time } : undefined;
    for await (const said of stay.missed({ ...archive.since(since), ownPost })) await this.pass(said);
  }

  async #goWithout(why: string, wasAway: boolean): Promise<void> {
    const { stay } = this.room;
    const reason = `the room's archive cannot be read (${why})`;
    if (wasAway) return stay.announceGap(`the hub was away, and ${reason}`);
    stay.connection.log.warn(
      `${stay.name}: ${reason}, so what is said there while the hub is away will be lost.`,
    );
    this.#save(undefined);
  }

  /** Without an id, the position is the start of the archive. */
  #save(id: string | undefined, time = Date.now()): void {
    this.room.stay.save(this.room.address, JSON.stringify({ id, time }));
  }
}

/** Senders choose the `id` of their messages freely, so those ids are kept apart by who may use them. */
function chosenBy({ author, visit }: Speaker, id: string): string {
  return `${visit ?? author}/${id}`;
}
