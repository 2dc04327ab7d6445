import { backoffDelay } from '@chat/api';
import { EndpointDown, type Followed } from '@chat/api/channel';
import type { Session } from '../connection/session.js';
import { ChannelReader } from '../incoming/channel-reader.js';
import { ChannelWriter } from '../outgoing/channel-writer.js';
import { posterOf } from '../outgoing/poster.js';
import type { IrcSettings } from '../settings.js';
import { Members } from './members.js';
import { type Place, Twins } from './twins.js';

const JOIN_ANSWER_MS = 30_000;
/** How long a suspected twin gets to see our JOIN on its own connection. */
const TWIN_CHECK_MS = 1000;
/** A kick that comes sooner after the last one makes the next pause longer. */
const CALM_MS = 300_000;

/** One IRC channel on one connection: it gets in and stays in, while its reader and writer relay. */
export class IrcChannel implements Place {
  readonly twins: Twins;
  readonly reader: ChannelReader;
  readonly writer: ChannelWriter;
  /** Set while the hub is in the IRC channel. */
  members: Members | undefined;
  /** Ends the engine's stay. Between two stays a server or a bouncer may still put the hub in. */
  #fail: ((error: EndpointDown) => void) | undefined;
  #failures = 0;
  #calmAt = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    readonly session: Session,
    private followed: Pick<Followed<IrcSettings>, 'settings'>,
    position: string | undefined,
  ) {
    this.twins = Twins.of(this);
    this.reader = new ChannelReader(this, position);
    this.writer = new ChannelWriter(this);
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
    if (!this.session.isReady) return;
    if (!this.#fail) return this.session.connection.retry(this.settings.name);
    if (this.reader.isRelaying) {
      this.writer.start();
      return this.up();
    }
    if (this.members) return;
    // The JOIN may wait long for the pacer, and the server's time counts from then.
    this.session.outbox.command(this.#joinCommand, () =>
      this.#after(JOIN_ANSWER_MS, () => this.keptOut('the server does not answer the JOIN')),
    );
  }

  /** The hub is in, whether or not it asked. `time` is the server's. */
  entered(time: number | undefined): void {
    this.leave('joined anew');
    this.members = new Members(this.session);
    this.reader.joined(time);
    if (this.twins.hasSuspects(false)) this.#after(TWIN_CHECK_MS, () => this.#startRelaying());
    else this.#startRelaying();
  }

  /** The server has listed all members. */
  listed(): void {
    if (this.members) this.members.isListed = true;
    this.twins.look();
    if (this.members && !this.reader.isRelaying && !this.twins.hasSuspects(true)) this.#startRelaying();
  }

  /** The hub is out, or was not let in. */
  keptOut(reason: string): void {
    this.#failures = performance.now() > this.#calmAt ? 1 : this.#failures + 1;
    const pause = this.pauseAfter(this.#failures);
    this.#calmAt = performance.now() + pause + CALM_MS;
    this.#fail?.(new EndpointDown(reason, pause));
    this.#fail = undefined;
    this.leave(reason);
  }

  leave(reason: string): void {
    clearTimeout(this.#timer);
    this.session.outbox.cancel(this.#joinCommand);
    this.reader.left();
    this.writer.stop(reason);
    this.members = undefined;
  }

  up(): void {
    this.session.connection.up(this.settings.name, posterOf(this, this.writer));
  }

  pauseAfter(failures: number): number {
    const firstMs = this.settings.rejoinSeconds * 1000;
    return backoffDelay(failures, { firstMs, maxMs: firstMs * 20 });
  }

  get #joinCommand(): string {
    const { name, key } = this.settings;
    return key ? `JOIN ${name} ${key}` : `JOIN ${name}`;
  }

  #startRelaying(): void {
    clearTimeout(this.#timer);
    this.twins.enlist();
    this.reader.isRelaying = true;
    this.resume();
  }

  #after(ms: number, step: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(step, ms);
  }
}
