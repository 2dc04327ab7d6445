import { describeError } from '@chat/api';
import type { Connection, IncomingFile, Posted } from '@chat/api/channel';
import type { Archive, RoomMessage } from './archive.js';
import { isEncrypted, linksIn, reactionIn, retractedIn, wordsIn } from './content.js';
import type { Reflections } from './reflections.js';
import { conditionOf, NS } from './stanzas.js';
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

/** Who has sent a message. */
export interface Speaker {
  /** Empty for the room itself. */
  readonly sender: string;
  readonly author: string;
  /** Set if `author` is only a nick. Anybody may take that later, so a message can be changed only during its visit. */
  readonly visit: string | undefined;
}

/** What a reader needs of its room. */
interface Inlet {
  readonly address: string;
  readonly archive: Archive;
  readonly reflections: Reflections;
  readonly uploads: Uploads;
  speakerOf(said: RoomMessage): Speaker | undefined;
}

/** Passes a room's messages to the hub, and keeps the position from which to read what was missed. */
export class RoomReader {
  constructor(
    private readonly room: Inlet,
    private readonly connection: Connection,
  ) {}

  /** A room that `isNew` was made by the hub's join, so what an earlier one had is gone. */
  async catchUp({ isNew, hasArchive }: { isNew: boolean; hasArchive: boolean }): Promise<void> {
    const { address, archive } = this.room;
    const { positions, announceGap } = this.connection;
    const saved = await positions.get(address);
    if (!hasArchive) return this.#goWithout('it is switched off', saved !== undefined);
    try {
      if (saved === undefined) return this.#save(await archive.newestId());
      const { id, time } = JSON.parse(saved) as { id?: string; time: number };
      if (id === undefined ? !isNew : await archive.has(id)) return await this.#read({ id });
      await announceGap(address, "the room's archive no longer reaches back to when the hub left");
      this.#save(undefined);
      await this.#read({ time: time - OVERLAP_MS });
    } catch (error) {
      if (!UNREADABLE.test(conditionOf(error) ?? '')) throw error;
      await this.#goWithout(describeError(error), saved !== undefined);
    }
  }

  async pass(said: RoomMessage): Promise<void> {
    const speaker = this.room.speakerOf(said);
    if (speaker) await this.#relay(said, speaker);
    else if (said.isOwn === undefined) this.room.reflections.take(said);
    if (said.id !== undefined) this.#save(said.id, said.time);
  }

  async #relay({ message, id, time }: RoomMessage, speaker: Speaker): Promise<void> {
    const { address } = this.room;
    const { receive, receiveReaction, drop, hint } = this.connection;
    const { sender, author, visit } = speaker;
    const retracted = retractedIn(message);
    if (retracted !== undefined) return this.#retract(retracted, speaker);
    const subject = message.getChild('body') ? null : message.getChildText('subject');
    if (subject !== null)
      return receive(address, { id, time, sender, kind: 'event', text: `set the topic: ${subject}` });
    if (sender === '') return;
    const reaction = reactionIn(message);
    if (reaction) return receiveReaction(address, { ...reaction, sender, author });
    if (isEncrypted(message)) {
      hint(address, 'encryption', HINTS.encryption);
      return drop(address, 'it is encrypted');
    }
    const files: IncomingFile[] = [];
    for (const link of linksIn(message)) {
      const file = await this.room.uploads.fileAt(link);
      if (file) files.push({ ...file, spoiler: message.getChild('spoiler', NS.spoiler) && true });
    }
    const words = wordsIn(message, files, (chosen) => chosenBy(speaker, chosen));
    await receive(address, { ...words, id, time, sender, author, files, detail: visit });
  }

  async #retract(id: string, speaker: Speaker): Promise<void> {
    const { address } = this.room;
    const { receiveDeletion, hint } = this.connection;
    const { sender, author, visit } = speaker;
    // Only the room itself speaks without a nick.
    if (sender === '') return receiveDeletion(address, { id }, 'moderator');
    // Some clients name the id that they chose, and not the room's.
    await receiveDeletion(address, { id: chosenBy(speaker, id) }, { author });
    const owns = ({ detail }: Posted): boolean => {
      if (detail !== visit) hint(address, 'authors', HINTS.authors);
      return detail === visit;
    };
    await receiveDeletion(address, { id }, visit === undefined ? { author } : { author, owns });
  }

  async #read(since: Parameters<Archive['since']>[0]): Promise<void> {
    const { address, archive } = this.room;
    const ownPost = (said: RoomMessage): { id: string; time: number } | undefined =>
      said.id && said.time && !this.room.speakerOf(said) ? { id: said.id, time: said.time } : undefined;
    for await (const said of this.connection.missed(address, { ...archive.since(since), ownPost }))
      await this.pass(said);
  }

  async #goWithout(why: string, wasAway: boolean): Promise<void> {
    const { address } = this.room;
    const reason = `the room's archive cannot be read (${why})`;
    if (wasAway) return this.connection.announceGap(address, `the hub was away, and ${reason}`);
    this.connection.log.warn(
      `${address}: ${reason}, so what is said there while the hub is away will be lost.`,
    );
    this.#save(undefined);
  }

  /** Without an id, the position is the start of the archive. */
  #save(id: string | undefined, time = Date.now()): void {
    this.connection.positions.set(this.room.address, JSON.stringify({ id, time }));
  }
}

/** Senders choose the `id` of their messages freely, so those ids are kept apart by who may use them. */
function chosenBy({ author, visit }: Speaker, id: string): string {
  return `${visit ?? author}/${id}`;
}
