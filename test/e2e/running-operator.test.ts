import { cpSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, jest, test } from '@jest/globals';
import {
  codeBlocks,
  describeWith,
  freePort,
  HubProcess,
  IrcClient,
  startNgircd,
  tempDir,
  writeFiles,
} from '@chat/rig';
import { startProsody, XMPP_PASSWORD } from '@chat/rig/prosody';
import { XmppClient } from '@chat/rig/xmpp-client';
import { until } from '@chat/testkit';

jest.setTimeout(180_000);

const ROOM = 'lobby@rooms.localhost';
const PATIENCE_MS = 30_000;

describeWith(['ngircd', 'prosody'], 'the operator of a headless hub', () => {
  test('is told of an outage, can ask why, and can go back', async () => {
    const [ircd, prosody, webPort, dir] = await Promise.all([
      startNgircd(),
      startProsody(),
      freePort(),
      tempDir(),
    ]);
    const bob = await IrcClient.join(ircd.port, 'bob');
    const joinXmpp = async () => {
      const client = await XmppClient.connect(prosody.port, 'alice');
      await client.join(ROOM);
      return client;
    };
    let alice = await joinXmpp();
    writeFiles(dir, {
      'etc/connector.irc.cfg': `server=127.0.0.1:${ircd.port}\nfloodDelay=0\nignorePattern=^!private`,
      'etc/xmpp.cfg': `jid=hub@localhost\npassword=${XMPP_PASSWORD}\nserver=127.0.0.1:${prosody.port}\ntls=false\nchannel=${ROOM}`,
      'etc/web.cfg': `port=${webPort}`,
    });
    async function chatAll(...args) {
      const child = new HubProcess({ dir, args });
      return `${await child.end()}: ${child.output}`;
    }
    const shell = (...words) => chatAll('shell', ...words);
    async function start() {
      const hub = new HubProcess({ dir, args: ['--headless'] });
      await hub.shows('hub: Started', 0, PATIENCE_MS);
      await Promise.all([bob.meets(), until(() => alice.isPresent(ROOM, 'hub'))]);
      return hub;
    }
    const onXmpp = async () => (await alice.network(ROOM).posts()).map(({ text }) => text);
    /** A line each way, behind which nothing earlier can still wait. */
    async function exchange(word) {
      await alice.say(ROOM, `${word} from XMPP`);
      bob.say(`${word} from IRC`);
      await bob.sees(`${word} from XMPP`);
      await until(async () => (await onXmpp()).join().includes(`${word} from IRC`));
    }
    const alerts = () => bob.texts().filter((text) => text.startsWith('-- hub:'));
    let hub = await start();
    await exchange('hello');

    // An outage gives one alert, and its end one more.
    const [settings] = codeBlocks('docs/running.md', 'properties');
    writeFiles(dir, { 'etc/alerts.cfg': settings.replace('=60', '=1') });
    expect(await shell('status', '--check')).toMatch(/^0: /);
    await prosody.stop('SIGTERM');
    await until(() => expect(alerts()).toEqual([expect.stringMatching(/xmpp:.* is down/)]), PATIENCE_MS);
    bob.say('!private ignored words');
    bob.say('waiting words');
    const [check, ignored, waiting] = await Promise.all([
      shell('status', '--check'),
      shell('trace', 'ignored words'),
      shell('trace', 'waiting words'),
    ]);
    expect(check).toMatch(/^1: /);
    expect(ignored).toMatch(/dropped, as\s+ignorePattern/);
    expect(waiting).toMatch(/xmpp:\S+: waits, as the endpoint is/);
    await prosody.start();
    alice = await joinXmpp();
    await until(() => expect(alerts().slice(1)).toEqual([expect.stringMatching(/Over.*xmpp:/)]), PATIENCE_MS);

    // IRC takes no line of spaces.
    const token = /#token=(\S+)/.exec(await shell('web:invite', 'dave'))[1];
    const asDave = (path, body) =>
      fetch(`http://127.0.0.1:${webPort}/api/${path}`, {
        headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
        ...(body && { method: 'POST', body: JSON.stringify(body) }),
      });
    const post = async (text) => (await (await asDave('message', { text })).json()).id;
    const [refused, secret] = [await post('\x07'), await post('my password is hunter2')];
    await exchange('back');
    expect(await shell('trace', refused)).toMatch(/irc:\S+: refused.*only\s+spaces/);
    expect(alerts()).toHaveLength(2);
    // With a patience of one second, a slow start would raise alerts too.
    rmSync(join(dir, 'etc/alerts.cfg'));

    // A backup under traffic.
    let [isDone, rounds] = [false, 0];
    const backup = chatAll('backup', 'backup.tar.gz').finally(() => (isDone = true));
    while (!isDone) await exchange(`round ${++rounds}`);
    expect(await backup).toMatch(/^0: Wrote backup.tar.gz/);
    await exchange('later');
    expect(await Promise.all([shell('delete', secret), shell('web:revoke', 'dave')])).toEqual([
      expect.stringMatching(/^0: /),
      expect.stringMatching(/^0: /),
    ]);
    expect(await hub.kill()).toBe(0);
    cpSync(join(dir, 'data'), join(dir, 'copy'), { recursive: true });
    await alice.say(ROOM, 'while it was off');
    // The room's archive has whole seconds.
    const stoppedAt = Date.now();
    await until(() => Date.now() > stoppedAt + 1000);

    expect(await chatAll('restore', 'backup.tar.gz')).toMatch(/^0: [^]*stay revoked: dave/);
    hub = await start();
    await exchange('restored');
    expect(bob.texts().join()).toContain('<alice> while it was off');
    expect((await asDave('history')).status).toBe(401);
    expect(await shell('history')).toContain('later from IRC');
    expect(await hub.kill()).toBe(0);
    expect(readFileSync(join(dir, 'data/journal.db')).includes('hunter2')).toBe(false);
    expect((await onXmpp()).join()).not.toContain('hunter2');

    // By hand, to the moment before the restore.
    renameSync(join(dir, 'data'), join(dir, 'replaced'));
    renameSync(join(dir, 'copy'), join(dir, 'data'));
    await start();
    await exchange('by hand');
    expect(alerts().at(-1)).toContain('from a backup');
    for (const texts of [bob.texts(), await onXmpp()]) {
      const lines = texts.map((text) => text.replace(/^\[[\d:]+\] /, ''));
      expect(lines).toEqual([...new Set(lines)]);
    }
  });
});
