import assert from 'node:assert/strict';
import { type Bundle, ChatBroker, type EndpointStatus, type Settings } from '@chat/api';
import { startHub, type TestHub } from './test-hub.js';
import { until } from './until.js';

/** The other end of a channel, such as a server with a client on it. Each check gets a fresh one. */
export interface FarSide {
  /** By PID: the settings that connect the channel to it, in the room `main`. */
  readonly config: Readonly<Record<string, Settings>>;
  /** Called once the channel is up, for a far side that connects to the hub rather than the hub to it. */
  connect?(hub: TestHub): Promise<void>;
  /** Says something to the hub. One that cannot choose its words, a sensor, resolves to those that it used. */
  say(text: string): Promise<unknown>;
  /** All that has arrived from the hub, in order and in the channel's own format. */
  heard(): readonly string[] | Promise<readonly string[]>;
  /** Cuts the connection and refuses new ones, until `comeBack`. */
  goAway(): Promise<void>;
  comeBack(): Promise<void>;
  /** Whether the channel still has a connection or a port open. */
  isConnected(): boolean | Promise<boolean>;
  close(): Promise<void>;
}

/** The channel under test. */
export interface ConformanceOptions {
  /** The channel's bundle and a broker, by name. */
  readonly bundles: Readonly<Record<string, Bundle>>;
  /** The channel's name in `bundles`. */
  readonly channel: string;
  startFarSide(): Promise<FarSide>;
  /** The far side is shown its own words, as in a chat window. They must then show once. */
  readonly showsOwnWords?: boolean;
  /** The channel is a server, so it stays up while the far side is away. */
  readonly isServer?: boolean;
}

const AWKWARD = [
  `it's "quoted" \\ $HOME %s {sender} $&`,
  'one\r\nQUIT :two\nthree',
  'nul \0 ctcp \x01VERSION\x01 escape \x1b[2J',
  '<script>alert(1)</script> &amp;',
  'ä ß ° 日本語 👩‍👩‍👧 \u202e',
  'half a pair \ud83d',
  'long '.repeat(140),
];

type Check = (hub: TestHub, far: FarSide, options: ConformanceOptions) => Promise<void>;

const CHECKS: Record<string, Check> = {
  async 'delivers a burst in order, once each'(hub, far) {
    const words = numbered('out', 30);
    await Promise.all(words.map((word) => hub.send(word)));
    await hears(far, /out\d+/g, words);
    await until(() => endpoints(hub).some(({ delivered, waiting }) => delivered === 30 && waiting === 0));
  },

  async 'takes in what the far side says, and does not echo it'(hub, far, { showsOwnWords }) {
    const inbox = hub.listen();
    const used = await far.say('in01');
    const said = typeof used === 'string' ? used : 'in01';
    await until(() => inbox.length > 0);
    await hub.send('end01');
    await hears(far, /end\d+/g, ['end01']);
    assert.deepEqual([...inbox.map(({ message }) => message)], [said, 'end01']);
    assert.equal((await far.heard()).filter((text) => text.includes(said)).length, showsOwnWords ? 1 : 0);
  },

  async 'carries awkward text and names, and stays connected'(hub, far) {
    const words = numbered('odd', AWKWARD.length + 1);
    const states = new Set<string>();
    for (const [index, word] of words.entries()) {
      const text = AWKWARD[index];
      await hub.send(`${word} ${text ?? 'plain'}`, text ? {} : { sender: 'a\r\nb \x01 😀' });
      await until(() => {
        for (const { state } of endpoints(hub)) states.add(state);
        return endpoints(hub).every(({ waiting }) => waiting === 0);
      });
    }
    await hears(far, /odd\d+/g, words);
    assert.deepEqual([...states], ['up']);
  },

  async 'keeps messages while the far side is away, and delivers them on its return'(hub, far, { isServer }) {
    await far.goAway();
    if (!isServer)
      await until(() => endpoints(hub).some(({ state, reason }) => state === 'down' && !!reason));
    const words = numbered('gap', 5);
    for (const word of words) await hub.send(word);
    if (!isServer)
      assert.ok(
        endpoints(hub).some(({ waiting }) => waiting === 5),
        'the messages count as waiting',
      );
    await far.comeBack();
    await hears(far, /gap\d+/g, words);
  },

  async 'stops cleanly, and starts again without repeating itself'(hub, far, { channel }) {
    await hub.send('run01');
    await hears(far, /run\d+/g, ['run01']);
    await hub.bundles.stop(channel);
    assert.deepEqual(hub.warnings(), []);
    await until(async () => !(await far.isConnected()));
    await hub.bundles.start(channel);
    await connected(hub, far);
    await hub.send('run02');
    await until(async () => (await far.heard()).join().includes('run02'));
    assert.ok((await far.heard()).filter((text) => text.includes('run01')).length <= 1, 'run01 was repeated');
  },
};

/**
 * The checks that every channel passes, as pairs of a name and a function, for any test runner:
 * `for (const [name, check] of conformanceSuite(options)) test(name, check)`.
 */
export function conformanceSuite(options: ConformanceOptions): [name: string, check: () => Promise<void>][] {
  return Object.entries(CHECKS).map(([name, check]) => [
    name,
    async () => {
      const far = await options.startFarSide();
      let hub: TestHub | undefined;
      try {
        hub = await startHub({ bundles: options.bundles, config: far.config });
        await connected(hub, far);
        await check(hub, far, options);
      } finally {
        await hub?.stop();
        await far.close();
      }
    },
  ]);
}

function endpoints(hub: TestHub): EndpointStatus[] {
  return hub
    .get(ChatBroker)
    .status()
    .endpoints.filter(({ id }) => !id.startsWith('inbox-'));
}

async function connected(hub: TestHub, far: FarSide): Promise<void> {
  await until(() => {
    const all = endpoints(hub);
    assert.ok(
      all.length > 0 && all.every(({ state }) => state === 'up'),
      `not up: ${JSON.stringify([all, hub.warnings()])}`,
    );
  });
  await far.connect?.(hub);
}

function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => prefix + String(index + 1).padStart(2, '0'));
}

async function hears(far: FarSide, pattern: RegExp, words: readonly string[]): Promise<void> {
  await until(async () =>
    assert.deepEqual([...((await far.heard()).join('\n').match(pattern) ?? [])], words),
  );
}
