import { createHash } from 'node:crypto';
import { IrcClient, startNgircd, TcpProxy, tempDir, writeFiles } from '@chat/rig';
import { until } from '@chat/testkit';
import { numberIn, PATIENCE_MS, Sender } from './sender.js';
import { judge, type Verdict } from './verdict.js';

/** The share of faults that wait for delivery to resume. The others hit a hub that has not recovered yet. */
const WAIT_FOR_DELIVERY = 0.8;

export interface SoakOptions {
  /** Decides the faults and their places. The timing is the machine's. */
  readonly seed: number;
  readonly messages: number;
  readonly faults: number;
  readonly progress?: (text: string) => void;
}

interface Scene {
  readonly sender: Sender;
  readonly proxy: TcpProxy;
  readonly editConfig: () => void;
}

/** Each begins a fault while messages flow. One that lasts returns how to end it. */
const FAULTS: Record<string, (scene: Scene) => unknown> = {
  'kill -9': ({ sender }) => sender.restart('SIGKILL'),
  'clean restart': ({ sender }) => sender.restart('SIGTERM'),
  'cut the connection': ({ proxy }) => proxy.cut(),
  'server outage': ({ proxy }) => proxy.close().then(() => () => proxy.open()),
  'stop the bundle': ({ sender }) =>
    sender.run('stop @chat/irc').then(() => () => sender.run('start @chat/irc')),
  'update the bundle': ({ sender }) => sender.run('update @chat/irc'),
  'edit the config': ({ editConfig }) => editConfig(),
};

/** Sends messages from a hub's shell to a real IRC server through faults. The rig's `cleanUp` ends what it started. */
export async function soak(options: SoakOptions): Promise<Verdict & { faults: Record<string, number> }> {
  const { seed, messages, faults, progress } = options;
  const random = seeded(seed);
  const server = await startNgircd();
  const proxy = await TcpProxy.start(server.port);
  const heard: number[] = [];
  (await IrcClient.join(server.port, 'witness')).onMessage = ({ text }) => {
    const number = numberIn(text);
    if (number !== undefined) heard.push(number);
  };

  const dir = tempDir();
  let edits = 0;
  // A new nick is taken over in place; a new time limit needs a new connection.
  const editConfig = (): void => {
    const settings = [
      `server=127.0.0.1`,
      `port=${proxy.port}`,
      'floodDelay=0',
      `catchUpCount=${messages * 2}`,
    ];
    settings.push(`nick=hub${++edits}`, `timeoutSeconds=${60 + Math.floor(edits / 2)}`);
    writeFiles(dir, { 'etc/connector.irc.cfg': settings.join('\n') });
  };
  editConfig();
  const sender = new Sender(dir);

  const tally: Record<string, number> = {};
  const share = messages / (faults + 1);
  let deck: [string, (scene: Scene) => unknown][] = [];
  for (let index = 0; index < faults; index++) {
    const at = (part: number): number => Math.ceil((index + part) * share);
    const heardBefore = heard.length;
    sender.aimAt(at(0.2));
    if (random() < WAIT_FOR_DELIVERY) await until(() => heard.length > heardBefore, PATIENCE_MS);
    sender.aimAt(at(1));
    await sender.reach(at(0.25 + random() / 3));

    // Drawn like cards, so that even a short run has every kind.
    if (deck.length === 0) deck = Object.entries(FAULTS);
    for (const [name, begin] of deck.splice(Math.floor(random() * deck.length), 1)) {
      progress?.(`fault ${index + 1} of ${faults}: ${name}, at ${sender.accepted.length} accepted`);
      tally[name] = (tally[name] ?? 0) + 1;
      const end = await begin({ sender, proxy, editConfig });
      await sender.reach(at(1));
      if (typeof end === 'function') await (end as () => Promise<void>)();
    }
  }

  sender.aimAt(messages);
  await sender.reach(messages);
  // If the last one never comes, the verdict says what is missing.
  await until(() => heard.includes(sender.accepted.at(-1) ?? 0), PATIENCE_MS).catch(() => undefined);
  return { ...judge(sender.accepted, heard), faults: tally };
}

/** Numbers from 0 to below 1, the same for the same seed. */
function seeded(seed: number): () => number {
  let count = 0;
  return () => createHash('sha256').update(`${seed}/${count++}`).digest().readUInt32BE() / 2 ** 32;
}
