import { plainText } from '@chat/api';
import { type Incoming, roomsOf } from '@chat/api/channel';
import type { UserEvent } from 'irc-framework/src/client.js';
import type { Place } from '../channel/twins.js';
import { readIrc } from '../formatting.js';
import { CatchUp, type CatchUpListener } from './catch-up.js';
import { EventDigest } from './event-digest.js';
import { authorOf, postNamed, repliedTo, type Said, wordsOf } from './incoming-text.js';
import { ReadPosition } from './read-position.js';

/** Hands the engine what is said and done in one IRC channel, and how far that has been read. */
export class ChannelReader implements CatchUpListener {
  /** False while the hub is not in the IRC channel, or waits to see whether it has a twin there. */
  isRelaying = false;
  position: ReadPosition | undefined;
  /** Set while the hub is in the IRC channel. */
  catchUp: CatchUp | undefined;
  readonly events = new EventDigest(({ nick = this.place.settings.name, author, text }) =>
    this.#receive({ sender: nick, text: readIrc(text), kind: 'event', author }),
  );

  constructor(
    private readonly place: Place,
    saved: string | undefined,
  ) {
    this.position = ReadPosition.parse(saved);
  }

  joined(time: number | undefined): void {
    const { session, settings } = this.place;
    if (settings.direction === 'out' || session.connection.wasOff(settings.name)) this.position = undefined;
    this.catchUp = new CatchUp(session, settings.name, time, this);
  }

  left(): void {
    this.events.flush();
    this.catchUp?.stop();
    this.catchUp = undefined;
    this.isRelaying = false;
  }

  pass(said: Said, id: string | undefined, isLate: boolean): void {
    const { event } = said;
    // Ergo's history tells of joins, modes and reactions in lines from this service, which nobody has said.
    const isNote = isLate && event.nick === 'HistServ' && event.ident === 'HistServ';
    const words = said.isOurs || isNote ? undefined : wordsOf(said);
    if (words) {
      this.events.flush();
      this.#receive({
        id,
        detail: postNamed(event.tags.msgid)?.detail,
        sender: plainText(event.nick),
        author: authorOf(event),
        time: isLate ? event.time : undefined,
        replyTo: repliedTo(event),
        ...words,
      });
    }
    if (event.time !== undefined) this.reached(event.time, id ?? '?');
  }

  /** Takes the reaction in somebody's line, if it has one. */
  reacted(event: UserEvent): void {
    const { session, settings } = this.place;
    const { '+draft/react': added, '+draft/unreact': removed, msgid, replayed } = event.tags;
    if (!(added ?? removed) || replayed || !this.isRelaying) return;
    const to = repliedTo(event);
    // Redacting a TAGMSG takes its reaction back. A line with text stands for its own message.
    const id = 'message' in event ? undefined : postNamed(msgid)?.id;
    const change = added ? { added: [added] } : { removed: [removed ?? ''] };
    const who = { sender: plainText(event.nick), author: authorOf(event) };
    if (to)
      session.transport.countUntil(
        session.connection.receiveReaction(settings.name, { to, id, ...who, ...change }),
      );
  }

  /** The server has checked the right to delete it. */
  redacted(msgid: string | undefined): void {
    const { session, settings } = this.place;
    const post = postNamed(msgid);
    if (post)
      session.transport.countUntil(session.connection.receiveDeletion(settings.name, post, 'moderator'));
  }

  reached(time: number, id: string): void {
    (this.position ??= new ReadPosition()).advance(time, id);
    this.place.session.connection.positions.set(this.place.settings.name, this.position.toString());
  }

  #receive(incoming: Incoming): void {
    const { session, settings, twins } = this.place;
    if (!this.isRelaying || !incoming.sender) return;
    const rooms = roomsOf(settings, 'in').filter((room) => !twins.elder('in', room));
    const taken = session.connection.receive(settings.name, { rooms, isFleeting: true, ...incoming });
    session.transport.countUntil(taken);
  }
}
