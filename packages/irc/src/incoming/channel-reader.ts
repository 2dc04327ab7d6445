import { plainText } from '@chat/api';
import { type Incoming, roomsOf } from '@chat/api/channel';
import type { UserEvent } from '#irc-framework/client';
import type { Place } from '../channel/twins.js';
import { postNamed, speakerOf } from '../connection/line.js';
import { readIrc } from '../formatting.js';
import { CatchUp } from './catch-up.js';
import { EventDigest, type Happening } from './event-digest.js';
import type { ReadPosition, Said } from './read-position.js';

/** CTCP, or an action. The client takes one without its closing mark for text, and a server cuts that off a long line. */
// eslint-disable-next-line no-control-regex -- IRC marks CTCP with a control character
const CTCP = /^\x01(ACTION )?/i;

/** Hands the engine what is said and done in one IRC channel, from one JOIN until the hub is out again. */
export class ChannelReader {
  /** False while the hub waits to see whether it has a twin there. */
  isRelaying = false;
  readonly catchUp: CatchUp;
  readonly #events = new EventDigest(({ nick = this.place.settings.name, author, text }) =>
    this.#receive({ sender: nick, text: readIrc(text), kind: 'event', author }),
  );

  /** `time` is that of the JOIN, by the server's clock. */
  constructor(
    private readonly place: Place,
    position: ReadPosition,
    time: number | undefined,
  ) {
    const { session, settings } = place;
    if (settings.direction === 'out' || session.connection.wasOff(settings.name)) position.time = undefined;
    this.catchUp = new CatchUp(session, settings.name, position, time, this.#said);
  }

  stop(): void {
    this.#events.flush();
    this.catchUp.stop();
  }

  /** Takes what a member did. `type` is its verb in a summary. */
  happened(user: UserEvent, text: string, type?: Happening['type']): void {
    const { session, settings, members } = this.place;
    if (!settings.events || members.isOurs(user.nick)) return;
    if (session.connection.ignores(settings.name, user.nick, text)) return;
    this.#events.add({ nick: user.nick, author: authorOf(user), text, type });
  }

  /** Takes the reaction in somebody's line, if it has one. */
  reacted(event: UserEvent): void {
    const { session, settings, members } = this.place;
    const { '+draft/react': added, '+draft/unreact': removed, msgid, replayed } = event.tags;
    const to = (added ?? removed) && repliedTo(event);
    if (!to || replayed || !this.isRelaying || members.isOurs(speakerOf(event))) return;
    // Redacting a TAGMSG takes its reaction back. A line with text stands for its own message.
    const id = 'message' in event ? undefined : postNamed(msgid)?.id;
    const change = added ? { added: [added] } : { removed: [removed ?? ''] };
    const reaction = { to, id, sender: plainText(event.nick), author: authorOf(event), ...change };
    session.transport.countUntil(session.connection.receiveReaction(settings.name, reaction));
  }

  /** The server has checked the right to delete it. */
  redacted(msgid: string | undefined): void {
    const { transport, connection } = this.place.session;
    const post = postNamed(msgid);
    if (post) transport.countUntil(connection.receiveDeletion(this.place.settings.name, post, 'moderator'));
  }

  readonly #said = (line: Said, isLate: boolean): void => {
    // Ergo's history tells of joins, modes and reactions in lines from this service, which nobody has said.
    const isNote = isLate && line.nick === 'HistServ' && line.ident === 'HistServ';
    const [ctcp = '', action] = CTCP.exec(line.message) ?? [];
    if (isNote || line.isOurs || (ctcp && !action)) return;
    const text = readIrc(line.message.slice(ctcp.length));
    if (text.text.trim() === '') return;
    this.#events.flush();
    this.#receive({
      id: line.id,
      detail: postNamed(line.tags.msgid)?.detail,
      sender: plainText(line.nick),
      author: authorOf(line),
      time: isLate ? line.time : undefined,
      replyTo: repliedTo(line),
      kind: action ? 'action' : line.kind,
      text,
    });
  };

  #receive(incoming: Incoming): void {
    const { session, settings, twins } = this.place;
    if (!this.isRelaying || !incoming.sender) return;
    const rooms = roomsOf(settings, 'in').filter((room) => !twins.elder('in', room));
    const taken = session.connection.receive(settings.name, { rooms, isFleeting: true, ...incoming });
    session.transport.countUntil(taken);
  }
}

/** Without an account, the address is what outlasts a change of nick. */
function authorOf({ tags, ident, hostname }: UserEvent): string {
  return tags.account ?? `${ident}@${hostname}`;
}

/** The id of the post that a line answers. */
function repliedTo({ tags }: UserEvent): string | undefined {
  return postNamed(tags['+reply'] ?? tags['+draft/reply'])?.id;
}
