import { createHealth, type HealthReporter } from '@chat/api';
import { LoopBreaker } from '@chat/api/channel';
import type { Session } from '../connection/session.js';
import type { IrcHost } from '../host.js';
import { ChannelReader } from '../incoming/channel-reader.js';
import type { Submitter } from '../incoming/submitter.js';
import { ChannelWriter } from '../outgoing/channel-writer.js';
import type { ChannelSettings } from '../settings.js';
import type { ChannelContext } from './context.js';
import { Members } from './members.js';
import { Retry } from './retry.js';
import { type Roster, Twins } from './twins.js';

const JOIN_ANSWER_MS = 30_000;
/** How long a suspected twin gets to see our JOIN on its own connection. */
const TWIN_CHECK_MS = 1000;

/** One IRC channel as an endpoint: it gets in and stays in, while its reader and writer relay. It outlives connections. */
export class IrcChannel implements ChannelContext {
  readonly health: HealthReporter;
  readonly twins: Twins;
  readonly loops: LoopBreaker;
  readonly reader: ChannelReader;
  readonly writer: ChannelWriter;
  /** Set once the hub is logged in, or the server has put it into the IRC channel. */
  session: Session | undefined;
  /** Set while the hub is in the IRC channel. */
  members: Members | undefined;
  readonly #retry = new Retry(this);

  constructor(
    public settings: ChannelSettings,
    readonly host: IrcHost,
    roster: Roster,
    submitter: Submitter,
  ) {
    this.health = createHealth(host.log);
    this.twins = new Twins(this, roster);
    this.loops = new LoopBreaker(settings.id, host.log);
    this.reader = new ChannelReader(this, submitter);
    this.writer = new ChannelWriter(this);
  }

  /** The hub is logged in. */
  attach(session: Session): void {
    this.session = session;
    if (this.reader.isRelaying) this.writer.start(session);
    this.join();
  }

  detach(): void {
    this.session?.outbox.cancel(this.#joinCommand);
    this.#leave();
    this.session = undefined;
  }

  join(): void {
    if (this.members || !this.session?.isReady) return;
    this.session.outbox.command(this.#joinCommand, () => {
      // The JOIN may have waited long for the pacer.
      if (!this.session || this.members) return;
      this.#retry.later(() => this.keptOut('the server does not answer the JOIN'), JOIN_ANSWER_MS);
    });
  }

  /** The hub is in, whether or not it asked. `time` is the server's. */
  entered(session: Session, time: number | undefined): void {
    this.#leave();
    this.session = session;
    this.members = new Members(session.fold);
    session.outbox.cancel(this.#joinCommand);
    this.reader.joined(session, time);
    if (this.twins.hasSuspects(false)) this.#retry.later(() => this.#startRelaying(), TWIN_CHECK_MS);
    else this.#startRelaying();
  }

  /** The hub is out, or was not let in. */
  keptOut(reason: string): void {
    this.#leave();
    this.#retry.failed(this.session?.quote(reason) ?? reason, () => this.join());
  }

  /** The server has listed all members. */
  listed(): void {
    this.lookForTwins();
    if (this.members && !this.reader.isRelaying && !this.twins.hasSuspects(true)) this.#startRelaying();
  }

  lookForTwins(): void {
    for (const id of this.twins.look()) {
      this.host.log?.warn(
        `${this.settings.id} and ${id} are the same IRC channel. ` +
          'They ignore each other, and only one relays a room that both have.',
      );
    }
  }

  get #joinCommand(): string {
    const { name, key } = this.settings;
    return key ? `JOIN ${name} ${key}` : `JOIN ${name}`;
  }

  #startRelaying(): void {
    this.#retry.cancel();
    this.twins.enlist();
    this.reader.isRelaying = true;
    // Before the login has succeeded, the hub only listens.
    if (this.session?.isReady) this.writer.start(this.session);
  }

  #leave(): void {
    this.#retry.cancel();
    this.reader.left();
    this.writer.stop();
    this.members = undefined;
  }
}
