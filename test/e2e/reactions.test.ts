import { expect, test } from '@jest/globals';
import { codeBlocks, describeWith } from '@chat/rig';
import { startAllNetworks } from '@chat/rig/all-networks';
import { until } from '@chat/testkit';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const GUIDE = 'docs/writing-a-channel.md';
const NAMES = ['irc', 'xmpp', 'matrix', 'discord', 'telegram', 'slack', 'mattermost'];

describeWith(['inspircd', 'prosody'], 'reactions on all networks', () => {
  test('show while anybody elsewhere has them on, across kill -9, and a plain bundle hears none', async () => {
    const { sides, startHub } = await startAllNetworks({ irc: 'inspircd' });
    let hub = await startHub();
    hub.write({
      'etc/bundles/notebook/package.json': codeBlocks(GUIDE, 'json')[0],
      'etc/bundles/notebook/index.js': codeBlocks(GUIDE, 'js')[0],
    });
    await until(async () => expect(await hub.run('status --all')).toContain('notebook:'));
    await hub.run('send note the cake');
    const ids = {};
    for (const name of NAMES) {
      const find = async () =>
        (await sides[name].network.posts()).find(({ text }) => text.includes('the cake'));
      ids[name] = (await until(find)).id;
    }

    const fans = new Set();
    async function react(name, isOn) {
      await sides[name].network.react(ids[name], '👍', isOn);
      if (isOn) fans.add(name);
      else fans.delete(name);
      const expected = NAMES.map((one) => [one, [...fans].some((fan) => fan !== one) ? ['👍'] : []]);
      const shown = () =>
        Promise.all(NAMES.map(async (one) => [one, [...(await sides[one].network.reactionsOn(ids[one]))]]));
      await until(async () => expect(await shown()).toEqual(expected));
    }

    await react('irc', true);
    await react('xmpp', true);
    await hub.kill('SIGKILL');
    hub = await startHub(hub.dir);
    await react('matrix', true);
    await react('irc', false);
    await react('xmpp', false);
    await react('matrix', false);
    expect(
      JSON.parse(await hub.run('status --json')).endpoints.find(({ id }) => id.startsWith('notebook:'))
        .accepted,
    ).toBe(0);
    expect(readFileSync(join(hub.dir, 'notes.txt'), 'utf8')).toMatch(/^(shell: the cake\n)+$/);
  }, 180_000);
});
