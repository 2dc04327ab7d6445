import { setTimeout as sleep } from 'node:timers/promises';
import {
  backoffDelay,
  ChatError,
  type ChatMessage,
  createHealth,
  type Logger,
  type MessageDraft,
} from '@chat/api';
import { heardIn } from './incoming-text.js';
import { isFailure, type Line, reasonIn } from './line.js';
import { Members } from './members.js';
import { MessageQueue } from './message-queue.js';
import { textsOf } from './outgoing-text.js';
import type { Roster } from './roster.js';
import type { Session } from './session.js';
import type { ChannelSettings } from './settings.js';

const JOIN_ANSWER_MS = 30_000;
/** How long a suspected twin gets to see our JOIN on its own connection. */
const TWIN_CHECK_MS = 1000;
/** A kick that comes sooner after the last setback makes the next pause longer. */
const CALM_MS = 300_000;

/** One IRC channel as an endpoint: it gets in, stays in, and relays. It outlives connections. */
export class IrcChannel {
  readonly health = createHealth();
  readonly queue = new MessageQueue((message) => this.#render(message));
  /** Set while there is a connection that is logged in. */
  session: Session | undefined;
  /** Set while the hub is in the IRC channel. */
  members: Members | undefined;
  #isRelaying = false;
  #setbacks = { count: 0, last: 0 };
  #timer: NodeJS.Timeout | undefined;

  constructor(
    public settings: ChannelSettings,
    private readonly roster: Roster,
    private readonly send: (draft: MessageDraft) => void,
    private readonly log: Logger | undefined,
  ) {}

  readonly onMessage = (message: ChatMessage): Promise<void> => {
    this.session?.outbox.wake();
    return this.queue.add(message);
  };

  /** Joins over a connection, or with undefined learns that there is none. */
  attach(session: Session | undefined): void {
    this.#leave();
    this.session = session;
    this.join();
  }

  join(): void {
    if (this.members) return;
    const { name, key } = this.settings;
    this.session?.outbox.command(key ? `JOIN ${name} ${key}` : `JOIN ${name}`, () => {
      // The JOIN may have waited long for the pacer.
      if (!this.session || this.members) return;
      this.#after(JOIN_ANSWER_MS, () => this.#retry('the server does not answer the JOIN'));
    });
  }

  /** Gives what is written until `deadline` to be confirmed, and rejects the rest. */
  async settle(deadline: number): Promise<void> {
    const { queue } = this;
    const isUnderWay = (): boolean =>
      this.session?.outbox.batch?.queue === queue || (this.#isRelaying && queue.hasBegun);
    queue.isClosing = true;
    this.session?.outbox.wake();
    while (isUnderWay() && performance.now() < deadline) await sleep(5);
    queue.rejectAll(
      new ChatError('CLOSED', `${this.settings.id} was closed before it confirmed the message.`),
    );
  }

  sees({ session }: IrcChannel): boolean {
    return !!session && !!this.members?.has(session.nick.current);
  }

  /** Takes a line about this IRC channel, or about one of its members. */
  receive(line: Line, session: Session): void {
    const { command, nick, params } = line;
    const isMine = session.nick.is(command === 'KICK' ? (params[1] ?? '') : nick);
    if (command === 'JOIN' && isMine) return this.#enter(session);
    if (!this.members) return isFailure(line) ? this.#retry(`cannot join: ${reasonIn(line)}`) : undefined;
    if (command === 'KICK' && isMine) return this.#retry(`kicked: ${reasonIn(line)}`);
    if (command === 'PART' && isMine) return this.#retry('removed by the server');
    if (!isMine && !this.members.isOurs(nick)) this.#relay(line, session);
    this.members.update(line);
    if (command === 'JOIN' || command === 'NICK' || command === '366') this.#lookForTwins();
    const isListed = command === '366';
    if (isListed && !this.roster.suspects(this).some((other) => this.sees(other))) this.#startRelaying();
  }

  #enter(session: Session): void {
    this.members = new Members(session.fold);
    if (this.roster.suspects(this).length === 0) this.#startRelaying();
    else this.#after(TWIN_CHECK_MS, () => this.#startRelaying());
  }

  #startRelaying(): void {
    clearTimeout(this.#timer);
    this.#isRelaying = true;
    this.roster.enlist(this);
    this.session?.outbox.serve(this.queue);
    this.health.set('up');
  }

  #leave(): void {
    clearTimeout(this.#timer);
    this.#isRelaying = false;
    this.members = undefined;
    this.session?.outbox.hold(this.queue);
  }

  #retry(reason: string): void {
    const { id, rejoinSeconds } = this.settings;
    const firstMs = rejoinSeconds * 1000;
    const now = performance.now();
    const isCalm = this.members && now - this.#setbacks.last > CALM_MS;
    this.#setbacks = { count: isCalm ? 1 : this.#setbacks.count + 1, last: now };
    this.#leave();
    this.log?.[reason === this.health.current.reason ? 'debug' : 'warn'](
      `${id}: ${reason}. Its messages wait while the hub tries again.`,
    );
    this.health.set('down', reason);
    this.#after(backoffDelay(this.#setbacks.count, { firstMs, maxMs: firstMs * 20 }), () => this.join());
  }

  #after(ms: number, step: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(step, ms);
  }

  #lookForTwins(): void {
    for (const { settings } of this.roster.compare(this)) {
      this.log?.warn(
        `${this.settings.id} and ${settings.id} are the same IRC channel. ` +
          'They ignore each other, and only one relays a room that both have.',
      );
    }
  }

  #relay(line: Line, { fold }: Session): void {
    const { id, room, direction, events, ignoreNicks, ignorePattern } = this.settings;
    if (!this.#isRelaying || direction === 'out' || this.roster.elder(this, 'in')) return;
    const heard = heardIn(line);
    if (!heard || (heard.kind === 'event' && !events) || ignorePattern?.test(heard.message)) return;
    if (ignoreNicks.some((nick) => fold(nick) === fold(line.nick))) return;
    this.send({ senderId: id, room, sender: heard.sender, message: heard.message, kind: heard.kind });
  }

  #render(message: ChatMessage): string[] {
    const { session, settings, roster } = this;
    if (!session) throw new ChatError('CLOSED', `${settings.id} has no connection.`);
    if (roster.isTwin(this, message.senderId)) return [];
    // The broker cannot skip what it handed over before an outage.
    if (Date.now() - message.time > settings.catchUp.maxAgeMs) {
      throw new ChatError('IRC_TOO_OLD', 'It is older than catchUpHours, so it was not sent.');
    }
    const elder = roster.elder(this, 'out');
    if (elder) {
      throw new ChatError(
        'IRC_TWIN',
        `${elder.settings.id} relays to the same IRC channel. Remove one of the two.`,
      );
    }
    // Servers refuse a NOTICE in silence, so only an echo can show that one was accepted.
    const start = `${message.kind === 'notice' && session.isEchoed ? 'NOTICE' : 'PRIVMSG'} ${settings.name} :`;
    return textsOf(message, settings, session.lineBytes - Buffer.byteLength(start)).map(
      (text) => start + text,
    );
  }
}
