import { plainText } from '@chat/api';
import { derivedId, type Incoming, roomsOf } from '@chat/api/channel';
import type { Place } from '../channel/twins.js';
import { CatchUp, type CatchUpListener } from './catch-up.js';
import { EventDigest } from './event-digest.js';
import { plain, type Said, wordsOf } from './incoming-text.js';
import { ReadPosition } from './read-position.js';

/** Hands the engine what is said and done in one IRC channel, and how far that has been read. */
export class ChannelReader implements CatchUpListener {
  /** False while the hub is not in the IRC channel, or waits to see whether it has a twin there. */
  isRelaying = false;
  position: ReadPosition | undefined;
  /** Set while the hub is in the IRC channel. */
  catchUp: CatchUp | undefined;
  readonly events = new EventDigest(({ nick = this.place.settings.name, account, text }) =>
    this.#receive({ sender: nick, text: plain(text), kind: 'event', author: account }),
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
    const words = said.isOurs ? undefined : wordsOf(said);
    if (words?.text.trim()) {
      this.events.flush();
      // Without an account, the address is what outlasts a change of nick. Other networks need not see it.
      const author = said.account ?? derivedId(said.address);
      const time = isLate ? said.time : undefined;
      this.#receive({ id, sender: plainText(said.nick), author, text: words.text, kind: words.kind, time });
    }
    if (said.time !== undefined) this.reached(said.time, id ?? '?');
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
