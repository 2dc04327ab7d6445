import { EndpointDown, type Followed } from '@chat/api/channel';
import type { Session } from '../connection/session.js';
import { ChannelReader } from '../incoming/channel-reader.js';
import { ReadPosition } from '../incoming/read-position.js';
import { ChannelWriter } from '../outgoing/channel-writer.js';
import { posterOf } from '../outgoing/poster.js';
import { type IrcSettings, pauseAfter } from '../settings.js';
import { Members } from './members.js';
import { type Place, Twins } from './twins.js';

/** How long a suspected twin gets to see our JOIN on its own connection. */
const TWIN_CHECK_MS = 1000;
/** A kick that comes sooner after the last one makes the next pause longer. */
const CALM_MS = 300_000;
/**
 * The refusals that take an invitation, the end of a ban or a key, and after how many failures in a row the hub counts as
 * shut out. The first JOIN may be ahead of an invitation that `commands` has asked for.
 */
const SHUT_OUT_AFTER: Readonly<Record<string, number>> = { 473: 2, 474: 1, 475: 1 };

/** One IRC channel on one connection: it gets in and stays in, while its reader and writer relay. */
export class IrcChannel implements Place {
  readonly twins: Twins;
  readonly writer = new ChannelWriter(this);
  /** Set while the hub is in the IRC channel. */
  reader: ChannelReader | undefined;
  members: Members;
  readonly #position: ReadPosition;
  /** Ends the engine's stay. Between two stays a server or a bouncer may still put the hub in. */
  #fail: ((error: EndpointDown) => void) | undefined;
  #failures = 0;
  #calmAt = 0;
  /** Ends the wait for the answer to a JOIN, or for a twin. */
  #endWait: (() => void) | undefined;

  constructor(
    readonly session: Session,
    private followed: Pick<Followed<IrcSettings>, 'settings'>,
    saved: string | undefined,
  ) {
    this.twins = Twins.of(this);
    this.members = new Members(session);
    this.#position = new ReadPosition(saved, (text) =>
      session.connection.positions.set(this.settings.name, text),
    );
  }

  get settings(): IrcSettings {
    return this.followed.settings;
  }

  /** Rejects once the hub is kept out. */
  stay(followed: Followed<IrcSettings>): Promise<void> {
    return new Promise((resolve, reject) => {
      this.followed = followed;
      this.#fail = reject;
      void followed.ended.then(resolve);
      this.resume();
    });
  }

  /** Takes the next step, if the hub is logged in: before that it only listens. */
  resume(): void {
    const { name, key } = this.settings;
    if (!this.session.isReady) return;
    if (!this.#fail) return this.session.connection.retry(name);
    if (this.reader?.isRelaying) {
      this.writer.start();
      this.up();
    } else if (!this.reader) {
      this.#endWait?.();
      this.#endWait = this.session.outbox.ask(key ? `JOIN ${name} ${key}` : `JOIN ${name}`, () =>
        this.keptOut('the server does not answer the JOIN'),
      );
    }
  }

  /** The hub is in, whether or not it asked. `time` is the server's. */
  entered(time: number | undefined): void {
    this.leave('joined anew');
    this.reader = new ChannelReader(this, this.#position, time);
    if (!this.twins.hasSuspects(false)) return this.#startRelaying();
    const timer = setTimeout(() => this.#startRelaying(), TWIN_CHECK_MS);
    this.#endWait = () => clearTimeout(timer);
  }

  /** The server has listed all members. */
  listed(): void {
    this.members.isListed = true;
    this.twins.look();
    if (!this.twins.hasSuspects(true)) this.#startRelaying();
  }

  /** The hub is out, or was not let in. `refusal` is the server's numeric for that. */
  keptOut(reason: string, refusal = ''): void {
    this.#failures = performance.now() > this.#calmAt ? 1 : this.#failures + 1;
    if (this.#failures >= (SHUT_OUT_AFTER[refusal] ?? Infinity)) this.#position.shutOut();
    const pause = pauseAfter(this.#failures, this.settings);
    this.#calmAt = performance.now() + pause + CALM_MS;
    this.#fail?.(new EndpointDown(reason, pause));
    this.#fail = undefined;
    this.leave(reason);
  }

  leave(reason: string): void {
    this.#endWait?.();
    this.reader?.stop();
    this.reader = undefined;
    this.writer.stop(reason);
    this.members = new Members(this.session);
  }

  up(): void {
    this.session.connection.up(this.settings.name, posterOf(this, this.writer));
  }

  #startRelaying(): void {
    if (!this.reader || this.reader.isRelaying) return;
    this.twins.enlist();
    this.reader.isRelaying = true;
    this.resume();
  }
}
