import { expect, test } from '@jest/globals';
import { describeWith, freePort, HubProcess, IrcClient, shared, startNats, startNgircd } from '@chat/rig';
import { startProsody, XMPP_PASSWORD } from '@chat/rig/prosody';
import { XmppClient } from '@chat/rig/xmpp-client';
import { until } from '@chat/testkit';

const PICTURE = {
  name: 'cat.png',
  type: 'image/png',
  bytes: Buffer.from('\x89PNG\r\n\x1a\n a cat', 'latin1'),
};

describeWith(['prosody', 'ngircd', 'nats-server'], 'a conversation between two XMPP rooms and IRC', () => {
  const xmpp = shared(async () => {
    const { port } = await startProsody();
    return { port, alice: await XmppClient.connect(port, 'alice') };
  });

  const xmppSettings = (user, rooms) =>
    `jid=${user}@localhost\npassword=${XMPP_PASSWORD}\nserver=127.0.0.1:${xmpp().port}\ntls=false\nnick=hub\nchannel=${rooms}`;

  async function startHub(options, endpoints) {
    const hub = new HubProcess({ args: ['--no-sandbox'], ...options });
    await until(
      async () =>
        expect((await hub.run('status --all')).match(/^(xmpp|irc|nats):\S* +up /gm)).toHaveLength(endpoints),
      60_000,
    );
    return hub;
  }

  test.each([
    ['one hub', 1],
    ['two hubs joined by NATS', 2],
  ])(
    'survives kill -9, with replies, edits, deletions and a picture, on %s',
    async (_, hubs) => {
      const { alice } = xmpp();
      const [first, second] = ['first', 'second'].map((name) => `${name}${hubs}@rooms.localhost`);
      for (const room of [first, second]) await alice.join(room);
      const [here, there] = [alice.network(first), alice.network(second)];
      const [ircd, webPort] = [await startNgircd(), await freePort()];
      const bob = await IrcClient.join(ircd.port);
      const nats = hubs === 2 && `servers=127.0.0.1:${(await startNats()).port}`;
      const files = {
        'etc/xmpp.cfg': xmppSettings('hub', nats ? first : `${first},${second}`),
        'etc/connector.irc.cfg': `server=127.0.0.1:${ircd.port}\nfloodDelay=0`,
        'etc/web.cfg': `port=${webPort}\npublicUrl=http://127.0.0.1:${webPort}`,
        ...(nats && { 'etc/nats.cfg': nats }),
      };
      let hub = await startHub({ files }, 3);
      const other =
        nats &&
        (await startHub(
          { files: { 'etc/xmpp.cfg': xmppSettings('hub2', second), 'etc/nats.cfg': nats } },
          2,
        ));
      const seenThere = (words) =>
        until(async () => (await there.posts()).find(({ text }) => text.includes(words)));

      const question = await here.post('Who has the key to the workshop tonight?');
      const copy = await seenThere('Who has the key');
      await until(async () => expect(await hub.run('status --json')).not.toMatch(/"waiting": ?[1-9]/));
      await hub.kill('SIGKILL');
      const lines = Array.from({ length: 500 }, (_, index) => `line ${index + 1}`);
      await Promise.all(lines.map((line) => here.post(line)));
      hub = await startHub({ dir: hub.dir }, 3);
      const onIrc = () => bob.texts().map((text) => text.replace(/^\[[\d:]+\] /, ''));
      await until(() => expect(onIrc().slice(1)).toEqual(lines.map((line) => `<alice> ${line}`)), 60_000);

      const answer = await here.post('Ann has the blorbit', { replyTo: question });
      const reply = await seenThere('Ann has');
      expect(reply.replyTo).toBe(copy.id);
      await bob.sees('<alice> (re alice: "Who has the key to the…") Ann has the blorbit');
      await here.edit(answer, 'Ben has the blorbit');
      expect((await seenThere('Ben has')).id).toBe(reply.id);
      await bob.sees('<alice> (edit) Ben has the blorbit');
      await here.remove(answer);
      await until(async () => expect((await there.posts()).map(({ id }) => id)).not.toContain(reply.id));

      await here.post('', { file: PICTURE });
      const link = await until(() => /^<alice> (http\S+)$/.exec(onIrc().at(-1))?.[1]);
      const arrived = await until(async () => (await there.posts()).find(({ file }) => file));
      const opened = Buffer.from(await (await fetch(link)).arrayBuffer());
      expect([opened, Buffer.from(arrived.file.bytes)]).toEqual([PICTURE.bytes, PICTURE.bytes]);
      expect([link.includes(`:${webPort}/`), onIrc().length]).toEqual([true, 504]);

      for (const one of other ? [hub, other] : [hub]) {
        expect(await one.run('search blorbit')).not.toContain('has the');
        expect(await one.end()).toBe(0);
        const exported = new HubProcess({ dir: one.dir, args: ['export'] });
        await exported.end();
        expect([exported.stdout.includes('line 500'), exported.stdout.includes('blorbit')]).toEqual([
          true,
          false,
        ]);
      }
    },
    180_000,
  );
});
