import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, HubProcess, IrcClient, startNgircd } from '@chat/rig';
import { until } from '@chat/testkit';
import { PATIENCE_MS } from './sender.js';

/** How many lines are said ahead of their relay. */
const AHEAD = 500;
const SETTLE_MS = 3_000;

/**
 * A hub's resident memory in MiB, once so many messages wait for an IRC server that is down. They come from one IRC
 * channel, and are also relayed to another, which paces the run. The rig's `cleanUp` ends what it started.
 */
export async function measureBacklog(
  counts: readonly number[],
): Promise<{ waiting: number; rssMiB: number }[]> {
  const { port } = await startNgircd();
  const [speaker, witness] = [
    await IrcClient.join(port, 'speaker', ['#in']),
    await IrcClient.join(port, 'witness', ['#out']),
  ];
  const files = {
    'etc/connector.irc.cfg': `server=127.0.0.1\nport=${port}\nchannel=#in,#out\nfloodDelay=0`,
    'etc/connector.irc~down.cfg': `server=127.0.0.1\nport=${await freePort()}\nchannel=#down`,
  };
  const hub = new HubProcess({ args: ['--headless'], files });
  await speaker.meets('osgichat', '#in');
  await witness.meets('osgichat', '#out');

  let [said, relayed, goal] = [0, 0, 0];
  const sayMore = (): void => {
    const lines: string[] = [];
    while (said < goal && said - relayed < AHEAD) lines.push(`PRIVMSG #in :this is message number ${++said}`);
    if (lines.length > 0) speaker.write(lines.join('\r\n'));
  };
  witness.onMessage = () => {
    if (++relayed % (AHEAD / 5) === 0) sayMore();
    witness.lines.length = witness.messages.length = 0;
  };

  const samples = [];
  for (goal of counts) {
    sayMore();
    for (let before = relayed; relayed < goal; before = relayed)
      await until(() => relayed > before, PATIENCE_MS);
    await sleep(SETTLE_MS);
    const kib = execFileSync('ps', ['-o', 'rss=', '-p', String(hub.process.pid)], { encoding: 'utf8' });
    samples.push({ waiting: goal, rssMiB: Math.round(Number(kib) / 1024) });
  }
  await hub.kill();
  if (hub.output.includes(`${goal} messages for `)) return samples;
  throw new Error(`The hub did not keep ${goal} messages. It said:\n${hub.output}`);
}
