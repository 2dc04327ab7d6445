import { IrcClient, startNats, startNgircd, TcpProxy, tempDir, writeFiles } from '@chat/rig';
import type { NatsServer } from '@chat/rig/nats';
import { eventually } from './patience.js';
import { end, numberIn, Sender } from './sender.js';
import { TerminalHub } from './terminal-hub.js';
import { Arrivals } from './verdict.js';

export type Side = 'near' | 'far';

/**
 * The near hub sends the messages, to the IRC channel `#near` and across NATS. The far hub passes them on to `#far`.
 * Each reaches IRC through a proxy, and a client that shares no code with them watches both IRC channels.
 */
export class Scene {
  readonly arrivals = { near: new Arrivals(), far: new Arrivals() };
  readonly sender: Sender;
  readonly backupFolder = tempDir();
  farHub: TerminalHub;
  readonly #dirs = { near: tempDir(), far: tempDir() };
  #edits = 0;

  private constructor(
    readonly nats: NatsServer,
    readonly proxies: Readonly<Record<Side, TcpProxy>>,
  ) {
    for (const side of ['near', 'far'] as const) {
      writeFiles(this.#dirs[side], { 'etc/nats.cfg': `servers=127.0.0.1:${nats.port}\nnode=${side}\n` });
      this.editIrcSettings(side);
    }
    this.sender = new Sender(this.#dirs.near);
    this.farHub = new TerminalHub(this.#dirs.far);
  }

  /** The rig's `cleanUp` ends all that this starts. */
  static async start(): Promise<Scene> {
    const [irc, nats] = [await startNgircd(), await startNats()];
    const witness = await IrcClient.join(irc.port, 'witness', ['#near', '#far']);
    const scene = new Scene(nats, {
      near: await TcpProxy.start(irc.port),
      far: await TcpProxy.start(irc.port),
    });
    witness.onMessage = ({ target, text }) => {
      witness.lines.length = witness.messages.length = 0;
      const [side, number] = [target === '#near' ? ('near' as const) : ('far' as const), numberIn(text)];
      if (number !== undefined) scene.arrivals[side].message(number);
      // Nothing excuses a loss on the near side, where NATS has no part.
      else if (side === 'far' && text.includes('may be missing')) scene.arrivals.far.announcement();
    };
    // A new node starts at the present, so the first message has to wait for it.
    await scene.sender.published('far');
    return scene;
  }

  /** A new nick is taken over in place; a new time limit needs a new connection. */
  editIrcSettings(side: Side): void {
    const edits = ++this.#edits;
    const settings = {
      server: '127.0.0.1',
      port: this.proxies[side].port,
      channel: `#${side}`,
      floodDelay: 0,
      catchUpCount: 100_000_000,
      nick: `${side}${edits}`,
      timeoutSeconds: 60 + (Math.floor(edits / 2) % 2),
    };
    const lines = Object.entries(settings).map(([key, value]) => `${key}=${value}\n`);
    writeFiles(this.#dirs[side], { 'etc/connector.irc.cfg': lines.join('') });
  }

  /** `meanwhile` runs while the far hub does not. */
  async restartFarHub(signal: NodeJS.Signals, meanwhile?: () => Promise<void>): Promise<void> {
    await end(this.farHub, signal);
    await meanwhile?.();
    this.farHub = new TerminalHub(this.#dirs.far);
  }

  /** Waits until the far hub has accepted the newest message. */
  async shownByFarHub(): Promise<void> {
    const newest = `soak-${this.sender.accepted.highest}`;
    await eventually(
      () => this.farHub.output.includes(newest),
      () => `The far hub does not show ${newest}, but:\n${this.farHub.output.slice(-2_000)}`,
    );
  }

  /** Waits until the newest message that is accepted by now, or a later one, has arrived on a side. */
  async delivered(side: Side): Promise<void> {
    const number = this.sender.accepted.highest;
    const { seen } = this.arrivals[side];
    await eventually(
      () => seen.highest >= number,
      () => {
        const said = side === 'near' ? this.sender.hub.stderr : this.farHub.output;
        return `#${side} stays at message ${seen.highest}, short of ${number}. Its hub said:\n${said.slice(-2_000)}`;
      },
    );
  }
}
