import { expect, test } from '@jest/globals';
import { describeWith, shared } from '@chat/rig';
import { startAllNetworks } from '@chat/rig/all-networks';
import { until } from '@chat/testkit';
import { FAULTS, soakNetworks } from '../soak/src/networks.js';

describeWith(['ngircd', 'prosody'], 'all networks in one room', () => {
  const world = shared(async () => {
    const { sides, startHub } = await startAllNetworks();
    return {
      hub: await startHub(),
      networks: Object.fromEntries(Object.entries(sides).map(([name, side]) => [name, side.network])),
    };
  });

  const postWith = (name, words) =>
    until(async () => {
      const posts = await world().networks[name].posts();
      expect(posts.map(({ text }) => text).join('\n')).toContain(words);
      return posts.find(({ text }) => text.includes(words));
    });
  const everywhere = async (names, words) =>
    Object.fromEntries(await Promise.all(names.map(async (name) => [name, await postWith(name, words)])));
  const MODERN = ['xmpp', 'matrix', 'discord', 'telegram', 'slack', 'mattermost'];

  test('a line from IRC reaches all, and can be answered from each', async () => {
    const { networks } = world();
    await networks.irc.post('hello from irc');
    const copies = await everywhere(MODERN, 'hello from irc');
    for (const from of MODERN) {
      await networks[from].post(`${from} greets back`, { replyTo: copies[from].id });
      const { irc, ...others } = await everywhere(
        ['irc', ...MODERN.filter((name) => name !== from)],
        `${from} greets back`,
      );
      expect(irc.text).toContain(`(re alice: "hello from irc") ${from} greets back`);
      for (const [name, post] of Object.entries(others))
        expect([name, post.replyTo]).toEqual([name, copies[name].id]);
    }
  });

  test.each(MODERN)(
    'a message, a reply, an edit, a deletion and a picture from %s reach all the others',
    async (from) => {
      const { networks, hub } = world();
      const source = networks[from];
      const others = MODERN.filter((name) => name !== from);
      const question = await source.post(`question of ${from}`);
      const questions = await everywhere(others, `question of ${from}`);
      expect((await postWith('irc', `question of ${from}`)).text).toMatch(/^<.+> question of \w+$/);

      const answer = await source.post(`answer of ${from}`, { replyTo: question });
      const answers = await everywhere(others, `answer of ${from}`);
      await postWith('irc', `: "question of ${from}") answer of ${from}`);
      for (const name of others) expect([name, answers[name].replyTo]).toEqual([name, questions[name].id]);

      await source.edit(answer, `correction of ${from}`);
      const edits = await everywhere(others, `correction of ${from}`);
      await postWith('irc', `(edit) correction of ${from}`);
      for (const name of others) expect([name, edits[name].id]).toEqual([name, answers[name].id]);

      // Telegram tells no bot of a deletion.
      const linesOnIrc = networks.irc.posts().length;
      if (from !== 'telegram') {
        await source.remove(answer);
        for (const name of others) {
          await until(async () =>
            expect((await networks[name].posts()).map(({ id }) => id)).not.toContain(answers[name].id),
          );
        }
      }

      const bytes = Buffer.from(`\x89PNG\r\n\x1a\n a cat from ${from}`, 'latin1');
      await source.post('', { file: { name: 'cat.png', type: 'image/png', bytes } });
      for (const name of others) {
        await until(async () =>
          (await networks[name].posts()).some(({ file }) => file && bytes.equals(file.bytes)),
        );
      }
      const [line, ...more] = await until(
        () => networks.irc.posts().length > linesOnIrc && networks.irc.posts().slice(linesOnIrc),
      );
      const opened = await fetch(line.text.split(' ').at(-1));
      expect([Buffer.from(await opened.arrayBuffer()), more]).toEqual([bytes, []]);
      expect((await source.posts()).filter(({ text }) => text.includes(`of ${from}`))).toEqual([]);
      for (const secret of source.secrets) expect(hub.output).not.toContain(secret);
    },
  );
});

describeWith(['ngircd', 'prosody'], 'a short soak run across all networks', () => {
  test('misses nothing and keeps the order, through each kind of fault', async () => {
    const { faults, verdicts } = await soakNetworks({
      seed: 1,
      messages: 140,
      faults: Object.keys(FAULTS).length,
    });
    expect(Object.keys(faults).sort()).toEqual(Object.keys(FAULTS).sort());
    expect(
      Object.values(verdicts).map(({ arrived, missing, outOfOrder }) => [arrived, missing, outOfOrder]),
    ).toEqual(Array(7).fill([120, 0, 0]));
  }, 240_000);
});
