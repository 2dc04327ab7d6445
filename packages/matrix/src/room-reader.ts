import { unless } from '@chat/api/channel';
import { status } from './errors.js';
import type { Events, Mark } from './history.js';
import { v3 } from './homeserver.js';
import type { Place } from './place.js';
import { type Content, powerSchema, type RoomEvent } from './schemas.js';
import { TalkReader } from './talk-reader.js';
import { wordsOf } from './words.js';

/** What a right takes where the room does not say. */
const MODERATOR = 50;

interface ReaderOptions {
  /** The hub should have heard what was said before it joined, and the room does not show that. */
  readonly hidesAbsence: boolean;
  readonly isPublic: boolean;
  readonly onEncryption: (rules: Content) => Promise<void>;
}

/** Reads a room's events in order, and notes those that change the hub's place in it. */
export class RoomReader {
  last: Mark | undefined;
  isOut = false;
  upgrade: { readonly room: string; readonly time: number; readonly via: string } | undefined;
  readonly #talk: TalkReader;

  constructor(
    private readonly place: Place,
    private readonly options: ReaderOptions,
  ) {
    this.#talk = new TalkReader(place);
  }

  async take(events: Events): Promise<void> {
    const { account, stay } = this.place;
    const since = performance.now();
    for await (const event of events) {
      stay.signal.throwIfAborted();
      if (!event) {
        stay.drop('the server sent a malformed event');
        continue;
      }
      if (event.state_key !== undefined) await this.#takeState(event, event.state_key);
      else if (event.sender !== account.userId) await this.#talk.take(event, since);
      this.last = { event: event.event_id, time: event.origin_server_ts };
    }
  }

  async #takeState(event: RoomEvent, key: string): Promise<void> {
    const { type, content, sender, origin_server_ts: time } = event;
    if (type === 'm.room.member') return this.#takeMember(event, key);
    const words = key === '' || key === sender ? wordsOf(event) : undefined;
    if (words) return this.#talk.receive(event, words);
    if (key !== '') return;
    if (type === 'm.room.encryption') await this.options.onEncryption(content);
    else if (type === 'm.room.tombstone' && content.replacement_room !== undefined) {
      this.upgrade = { room: content.replacement_room, time, via: sender.slice(sender.indexOf(':') + 1) };
      this.place.stay.down('the room was upgraded');
    }
  }

  async #takeMember(event: RoomEvent, user: string): Promise<void> {
    const { account, stay, names } = this.place;
    const [now, before] = [event.content, event.unsigned?.prev_content];
    const [isIn, wasIn] = [now.membership === 'join', before?.membership === 'join'];
    if (user === account.userId) {
      if (isIn || wasIn) this.isOut = !isIn;
      // After a kick from a public room, nobody has to let it in.
      this.place.isShutOut ||= now.membership === 'ban' || (wasIn && !isIn && !this.options.isPublic);
      if (!isIn || wasIn) return;
      if (this.place.isShutOut) await stay.noteReturn();
      else if (this.options.hidesAbsence)
        await stay.announceGap('the room hides what was said while the hub was not in it');
      this.place.isShutOut = undefined;
      return;
    }
    if (await this.#redactsAll(event, user)) await stay.receivePurge({ author: user });
    names.set(user, wasIn ? before?.displayname : now.displayname);
    const isRenamed = isIn && now.displayname !== before?.displayname;
    const change = isRenamed ? `is now known as ${now.displayname ?? user}` : '';
    const text = isIn === wasIn ? change : isIn ? 'joined' : 'left';
    if (text) await this.#talk.receive({ ...event, sender: user }, { kind: 'event', text });
    names.set(user, isIn ? now.displayname : undefined);
  }

  /** A ban or a kick can delete all of a member's messages (MSC4293). The server lets it pass without the right to delete. */
  async #redactsAll({ content, sender }: RoomEvent, user: string): Promise<boolean> {
    const { membership, redact_events: isFlagged = content['org.matrix.msc4293.redact_events'] } = content;
    if (!isFlagged || sender === user || (membership !== 'ban' && membership !== 'leave')) return false;
    const path = v3`/rooms/${this.place.room}/state/m.room.power_levels/`;
    const power = (await this.place.account.server.ask(powerSchema, path).catch(unless(status(404)))) ?? {};
    const level = power.users?.[sender] ?? power.users_default ?? 0;
    // Only a creator, whom newer rooms do not list, can have done this without the level for it.
    const isCreator = level < (power[membership === 'ban' ? 'ban' : 'kick'] ?? MODERATOR);
    return isCreator || level >= (power.redact ?? MODERATOR);
  }
}
