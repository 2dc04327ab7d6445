import type { Incoming, IncomingQuote } from '@chat/api/channel';
import { fileOf } from './media.js';
import { detailOf, type Place } from './place.js';
import type { RoomEvent } from './schemas.js';
import { isTalk, wordsOf } from './words.js';

const ENCRYPTED = 'm.room.encrypted';
const SHUT = 'it is encrypted, and was sent without encrypted=true in the settings';

/** Hands the engine what people say in a room: messages, edits, deletions and reactions. */
export class TalkReader {
  constructor(private readonly place: Place) {}

  /** `since` is when the hub began to read the events that this came with. They wait for their keys together. */
  async take(given: RoomEvent, since: number): Promise<void> {
    const { stay, isShutOut } = this.place;
    if (given.type === 'm.room.redaction') {
      // The top level is where rooms before version 11 have it. The server has checked the right to delete.
      const id = given.redacts ?? given.content.redacts;
      if (id !== undefined) await stay.receiveDeletion({ id, onlyThisVersion: true }, 'moderator');
      return;
    }
    if (given.unsigned?.redacted_because || isShutOut) return;
    const event = await this.#inTheClear(given, since);
    if (typeof event === 'string') {
      if (event === SHUT) return this.place.stay.drop(event);
      const { name } = this.place.names.of(given.sender);
      return stay.announceGap(`a message by ${name} could not be decrypted, as ${event}`);
    }
    if (event.type === 'm.reaction') return this.#takeReaction(event);
    if (!isTalk(event)) return;
    return event.content['m.relates_to']?.rel_type === 'm.replace'
      ? this.#takeEdit(event)
      : this.#takeNew(event);
  }

  async receive(event: RoomEvent, said: Omit<Incoming, 'sender'>): Promise<void> {
    const { stay, room } = this.place;
    const { name: sender, author, handle } = this.place.names.of(event.sender);
    const head = { id: event.event_id, detail: detailOf(room), time: event.origin_server_ts };
    if (!this.place.isShutOut) await stay.receive({ ...head, sender, author, handle, ...said });
  }

  async #takeNew(event: RoomEvent): Promise<void> {
    const words = wordsOf(event);
    if (!words) return this.place.stay.drop('it has no text');
    const relation = event.content['m.relates_to'];
    const thread = relation?.rel_type === 'm.thread' ? relation.event_id : undefined;
    const parent = relation?.['m.in_reply_to']?.event_id;
    // In a thread, a parent that is only a fallback is merely the message before.
    const replyTo = thread !== undefined && relation?.is_falling_back ? thread : (parent ?? thread);
    const quote = replyTo === undefined ? undefined : await this.#quoteOf(replyTo);
    const file = fileOf(this.place.account.server, event.content);
    const detail = detailOf(this.place.room, thread);
    await this.receive(event, { ...words, replyTo, quote, detail, files: file && [file] });
  }

  /** The server is asked for a parent that the hub never had. The copy in a reply is only what its sender claims. */
  async #quoteOf(id: string): Promise<IncomingQuote | undefined> {
    const { stay, history, account } = this.place;
    const found = (await stay.find(id)) ? undefined : await history.event(id);
    if (!found || found.unsigned?.redacted_because || found.sender === account.userId) return undefined;
    const edit = found.unsigned?.['m.relations']?.['m.replace'];
    const event = await this.#inTheClear(edit?.sender === found.sender ? edit : found);
    if (typeof event === 'string') return undefined;
    const content = event.content['m.new_content'] ?? event.content;
    const [words, file] = [wordsOf(event, content), fileOf(account.server, content)];
    const { name: sender, handle, author } = this.place.names.of(found.sender);
    return words && { sender, handle, author, text: words.text, files: file && [file] };
  }

  /** Servers pass on any edit, and keep those of a deleted message, so the original decides. */
  async #takeEdit(event: RoomEvent): Promise<void> {
    const { 'm.new_content': content, 'm.relates_to': { event_id: replaces } = {} } = event.content;
    const words = content && wordsOf(event, content);
    if (!words || replaces === undefined) return this.place.stay.drop('it is a malformed edit');
    const found = await this.place.history.event(replaces);
    if (found?.unsigned?.redacted_because) return;
    if (found && found.sender !== event.sender)
      return this.place.stay.drop("it edits somebody else's message");
    const original = found && (await this.#inTheClear(found));
    if (typeof original === 'object' && (original.type !== event.type || original.content['m.new_content'])) {
      return this.place.stay.drop('it is a malformed edit');
    }
    const file = fileOf(this.place.account.server, content);
    await this.receive(event, { ...words, replaces, files: file ? [file] : [] });
  }

  async #takeReaction({ event_id: id, sender: user, content }: RoomEvent): Promise<void> {
    const { rel_type: relation, event_id: to, key } = content['m.relates_to'] ?? {};
    if (relation !== 'm.annotation' || to === undefined || !key)
      return this.place.stay.drop('it is a malformed reaction');
    // The key of a custom emoji is the address of its picture.
    const shortcode = content.shortcode ?? content['com.beeper.reaction.shortcode'] ?? 'emoji';
    const emoji = key.startsWith('mxc://') ? `:${shortcode.replaceAll(':', '')}:` : key;
    const { name: sender, author, handle } = this.place.names.of(user);
    await this.place.stay.receiveReaction({ id, to, sender, author, handle, added: [emoji] });
  }

  /** The event, or why it cannot be read. */
  async #inTheClear(event: RoomEvent, since?: number): Promise<RoomEvent | string> {
    const { cipher, stay, shutUntil = -Infinity } = this.place;
    if (event.type !== ENCRYPTED) return event;
    return cipher && event.origin_server_ts > shutUntil ? cipher.decrypt(event, stay.signal, since) : SHUT;
  }
}
