import { describeError } from '@chat/api';
import type { Connection } from '@chat/api/channel';
import type { Archive, RoomMessage } from './archive.js';
import type { Reflections } from './reflections.js';
import { conditionOf, NS, retractedIn, splitJid, wordsIn } from './stanzas.js';
import type { Uploads } from './uploads.js';

/** If the archive has lost our position, it is read from this long before, as clocks differ. Repeats are dropped. */
const OVERLAP_MS = 60_000;

/** What a reader needs of its room. */
interface Inlet {
  readonly address: string;
  readonly archive: Archive;
  readonly reflections: Reflections;
  readonly uploads: Uploads;
  authorOf(said: RoomMessage): string | undefined;
}

/** Passes a room's messages to the hub, and keeps the position from which to read what was missed. */
export class RoomReader {
  constructor(
    private readonly room: Inlet,
    private readonly connection: Connection,
  ) {}

  async catchUp(hasArchive: boolean): Promise<void> {
    const { address, archive } = this.room;
    const { positions, announceGap } = this.connection;
    const saved = await positions.get(address);
    try {
      if (!hasArchive)
        throw Object.assign(new Error('it is switched off'), { condition: 'feature-not-implemented' });
      if (saved === undefined) return this.#save(await archive.newestId());
      const { id, time } = JSON.parse(saved) as { id?: string; time: number };
      try {
        await this.#read({ id });
      } catch (error) {
        if (conditionOf(error) !== 'item-not-found') throw error;
        await announceGap(address, "the room's archive no longer reaches back to when the hub left");
        this.#save(undefined);
        await this.#read({ time: time - OVERLAP_MS });
      }
    } catch (error) {
      if (!/^(feature-not-implemented|forbidden|service-unavailable)$/.test(conditionOf(error) ?? ''))
        throw error;
      const reason = `the room's archive cannot be read (${describeError(error)})`;
      if (saved !== undefined) return await announceGap(address, `the hub was away, and ${reason}`);
      this.connection.log.warn(
        `${address}: ${reason}, so what is said there while the hub is away will be lost.`,
      );
      this.#save(undefined);
    }
  }

  async pass(said: RoomMessage): Promise<void> {
    const { address } = this.room;
    const { receive, receiveDeletion } = this.connection;
    const { message, id, time } = said;
    const sender = splitJid(message.attrs.from).nick;
    const author = this.room.authorOf(said);
    const retracted = retractedIn(message);
    const subject = message.getChild('body') ? null : message.getChildText('subject');
    if (author === undefined) return id === undefined ? undefined : this.#save(id, time);
    if (retracted !== undefined) {
      // Only the room itself speaks without a nick. Some clients name the id that they chose.
      const by = sender === '' ? 'moderator' : { author };
      for (const name of [retracted, `${author}/${retracted}`])
        await receiveDeletion(address, { id: name }, by);
    } else if (subject !== null) {
      await receive(address, { id, time, sender, kind: 'event', text: `set the topic: ${subject}` });
    } else if (sender !== '') {
      const words = wordsIn(message, author);
      const link = message.getChild('x', NS.link)?.getChildText('url') ?? '';
      const file = link && words.replaces === undefined ? await this.room.uploads.fileAt(link) : undefined;
      const text = file ? words.text.replace(link, '').trim() : words.text || link;
      await receive(address, { ...words, id, time, sender, author, text, files: file && [file] });
    }
    if (id !== undefined) this.#save(id, time);
  }

  async #read(since: Parameters<Archive['since']>[0]): Promise<void> {
    const { room } = this;
    for await (const said of this.connection.missed(room.address, room.archive.since(since))) {
      if (room.authorOf(said) === undefined) room.reflections.take(said);
      await this.pass(said);
    }
  }

  /** Without an id, the position is the start of the archive. */
  #save(id: string | undefined, time = Date.now()): void {
    this.connection.positions.set(this.room.address, JSON.stringify({ id, time }));
  }
}
