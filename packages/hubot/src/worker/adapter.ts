import { format } from 'node:util';
import { Adapter, type Envelope, type Robot } from 'hubot';
import type { Said } from '../protocol.js';
import { drop, maySay, say } from './output.js';

/** Hubot's way into the hub's rooms. Some scripts give a room's name in place of an envelope. */
export class HubAdapter extends Adapter {
  readonly name = 'chat-hub';

  constructor(
    robot: Robot,
    private readonly beforeSaying: () => void,
  ) {
    super(robot);
  }

  send(to: Envelope | string, ...texts: unknown[]): Promise<void> {
    return this.#say(to, texts, { kind: 'text' });
  }

  emote(to: Envelope | string, ...texts: unknown[]): Promise<void> {
    return this.#say(to, texts, { kind: 'action' });
  }

  reply(to: Envelope, ...texts: unknown[]): Promise<void> {
    const question = to.message?.message ?? to.message;
    const replyTo = question?.room === roomOf(to) ? question.id : undefined;
    const address = (text: unknown): string => format('%s: %s', to.user?.name, text);
    const addressed = replyTo === undefined && to.user ? texts.map(address) : texts;
    return this.#say(to, addressed, { kind: 'text', replyTo });
  }

  topic(): Promise<void> {
    if (maySay()) drop('a topic was not set, as the bot cannot do that');
    return Promise.resolve();
  }

  #say(to: Envelope | string, texts: unknown[], manner: Pick<Said, 'kind' | 'replyTo'>): Promise<void> {
    for (const text of texts) {
      if (text === undefined || text === null || text === '' || !maySay()) continue;
      this.beforeSaying();
      if (this.#isPrivate(to)) drop('a private message was not sent, as the bot speaks only in rooms');
      else say({ ...manner, room: roomOf(to), message: format('%s', text) });
    }
    return Promise.resolve();
  }

  /** Other adapters take a user without a room, or a user's id as the room, to mean that nobody else may read it. */
  #isPrivate(to: Envelope | string): boolean {
    const isUserOnly = typeof to !== 'string' && !(to.room ?? to.user?.room) && Boolean(to.user ?? to.id);
    // The hub's ids have slashes. One that a script has made up may well be the name of a room.
    const room = roomOf(to);
    return isUserOnly || (room.includes('/') && room in this.robot.brain.data.users);
  }
}

function roomOf(to: Envelope | string): string {
  return format('%s', typeof to === 'string' ? to : (to.room ?? to.user?.room ?? 'main'));
}
