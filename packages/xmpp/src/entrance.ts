import type { Connection } from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import type { RoomSettings } from './config.js';
import { ANSWER_MS, codesIn, conditionOf, errorIn, NS } from './stanzas.js';
import type { Stream } from './stream.js';

const ADVICE: Readonly<Record<string, string>> = {
  'not-authorized': 'set its password under channels',
  'registration-required': "ask its owner to make the hub's account a member",
  forbidden: "ask its owner to lift the ban on the hub's account",
  'remote-server-not-found': "check the room's address",
  'service-unavailable': "it is full, or the address is not a room's",
  'not-acceptable': "set the nick that the hub's account has registered there",
  gone: 'the room was destroyed, so name another',
};
const MAKE_IT =
  "the room does not exist, and the hub may not make it: check the room's address, or have it made";

/** Gets the hub into a room (XEP-0045), or says why it cannot. */
export class Entrance {
  #onAnswer: ((presence: Element) => void) | undefined;

  constructor(
    private readonly settings: RoomSettings,
    private readonly stream: Stream,
    private readonly memory: Connection['memory'],
  ) {}

  /** Resolves to whether joining has made the room. */
  async join(): Promise<boolean> {
    const { name, nick } = this.settings;
    if ((await this.memory.get(`destroyed ${name}`)) !== undefined) {
      // Joining would make it anew, and the lines that wait would go to an empty room.
      if (await this.#isMissing()) throw new Error('the room was destroyed; make it again, or name another');
      await this.memory.set(`destroyed ${name}`, undefined);
    }
    for (const suffix of ['', '_', '__', '___']) {
      const own = await this.#knock(nick + suffix);
      if (own.attrs.type !== 'error') return this.#unlock(own);
      const { condition, message } = errorIn(own);
      if (condition === 'conflict') continue;
      // ejabberd has one error for a ban and for a room that may not be made.
      const mayNotMake =
        condition === 'not-allowed' || (condition === 'forbidden' && (await this.#isMissing()));
      throw new Error(
        `cannot join (${message}); ${mayNotMake ? MAKE_IT : (ADVICE[condition] ?? 'ask its owner')}`,
      );
    }
    throw new Error(`the nick ${nick} and its variants are taken; set another`);
  }

  /** Takes the hub's own presence in the room, or the refusal. */
  take(presence: Element): void {
    this.#onAnswer?.(presence);
  }

  /** Takes the presence that puts the hub out, and gives the reason. */
  takeExit(presence: Element): string {
    if (presence.getChild('x', NS.mucUser)?.getChild('destroy')) {
      this.memory.set(`destroyed ${this.settings.name}`, 'yes').catch(() => undefined);
      return 'the room was destroyed';
    }
    return codesIn(presence).includes('307') ? 'kicked' : 'removed from the room';
  }

  #knock(nick: string): Promise<Element> {
    const { name, password } = this.settings;
    const request = [
      xml('history', { maxstanzas: 0 }),
      password !== undefined && xml('password', {}, password),
    ];
    this.stream.send(xml('presence', { to: `${name}/${nick}` }, xml('x', { xmlns: NS.muc }, ...request)));
    return new Promise((resolve, reject) => {
      this.#onAnswer = resolve;
      setTimeout(reject, ANSWER_MS, new Error('the room does not answer')).unref();
    });
  }

  /** A room that our join has made stays locked until its owner accepts the default settings. */
  async #unlock(own: Element): Promise<boolean> {
    if (!codesIn(own).includes('201')) return false;
    const defaults = xml('query', { xmlns: NS.mucOwner }, xml('x', { xmlns: NS.form, type: 'submit' }));
    await this.stream.ask('set', this.settings.name, defaults);
    return true;
  }

  async #isMissing(): Promise<boolean> {
    try {
      await this.stream.ask('get', this.settings.name, xml('query', { xmlns: NS.info }));
      return false;
    } catch (error) {
      if (conditionOf(error) === 'forbidden') return false;
      if (/^(item-not-found|gone)$/.test(conditionOf(error) ?? '')) return true;
      throw error;
    }
  }
}
