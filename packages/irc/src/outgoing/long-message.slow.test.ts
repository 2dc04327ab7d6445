import { expect, test } from '@jest/globals';
import { describeWith, IrcClient, startInspircd, startNgircd } from '@chat/rig';
import { fromTester, hears, joinedHub, numbered } from '../../test/servers.fixture.js';

describeWith(['ngircd', 'inspircd'], "with the servers' own flood limits and the default pacing", () => {
  // Both at once, because nearly all of this is waiting.
  test('a message of 40 lines arrives in order, with no flood kill', async () => {
    const lines = numbered(40, `${'x'.repeat(300)} `);
    const runs = [startNgircd, startInspircd].map(async (start) => {
      const { port } = await start({ defaultLimits: true });
      const alice = await IrcClient.join(port);
      const hub = await joinedHub({ server: '127.0.0.1', port });
      await hub.send(lines.join('\n'));
      await hears(alice, fromTester(lines), undefined, 90_000);
      expect(hub.warnings()).toEqual([]);
    });
    await Promise.all(runs);
  }, 120_000);
});
