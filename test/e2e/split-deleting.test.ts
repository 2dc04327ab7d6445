import { expect, test } from '@jest/globals';
import { describeWith, HubProcess, startNats } from '@chat/rig';
import { until } from '@chat/testkit';
import fc from 'fast-check';
import { outsider, plainNode, texts } from '../../packages/nats/test/nats.fixture.js';
import { leaves, reaches } from '../../packages/nats/test/traces.fixture.js';

describeWith(['nats-server'], 'a hub that is killed while it takes deleted text out of NATS', () => {
  test('finishes after its restart, and every other message stays in its place', async () => {
    const server = await startNats();
    await (await plainNode(server, 'away')).close();
    const args = ['--set', `nats.servers=127.0.0.1:${server.port}`, '--set', 'nats.node=hub'];
    let hub = new HubProcess({ app: 'display-service', args });
    await until(async () => expect(await hub.run('nodes')).toMatch(/^hub \(this hub\): up/m));
    const far = await outsider(server);
    const publish = (messages) =>
      far.publish('chat.main.o', JSON.stringify({ v: 1, node: 'o', room: 'main', messages }));
    const all = fc.sample(fc.boolean(), { seed: 24, numRuns: 600 }).map((isSecret, n) => ({
      id: `m${n}`,
      time: Date.now(),
      sender: 'o',
      message: isSecret ? 'SECRET' : `m${n}`,
    }));
    for (let n = 0; n < all.length; n += 3) await publish(all.slice(n, n + 3));
    const deletions = all
      .filter(({ message }) => message === 'SECRET')
      .map((each) => ({ ...each, id: `d${each.id}`, message: '', deletes: each.id }));

    const erasures = far.connection.subscribe('$JS.API.STREAM.MSG.DELETE.>');
    for (let n = 0; n < deletions.length; n += 100) await publish(deletions.slice(n, n + 100));
    for await (const erasure of erasures) {
      expect(erasure.json()).not.toHaveProperty('no_erase');
      if (erasures.getProcessed() % 40 !== 0) continue;
      await hub.kill('SIGKILL');
      await reaches('SECRET', server);
      hub = new HubProcess({ app: 'display-service', args, dir: hub.dir });
      if (erasures.getProcessed() === 80) break;
    }
    await leaves('SECRET', server);

    const back = await plainNode(server, 'away');
    await until(() => back.heard.filter(({ deletes }) => deletes).length === deletions.length);
    expect(texts(back.heard.filter(({ deletes }) => !deletes))).toEqual(
      texts(all).filter((text) => text !== 'SECRET'),
    );
    expect(back.warnings).toEqual([]);
  });
});
