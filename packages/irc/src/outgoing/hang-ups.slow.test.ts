import { expect, test } from '@jest/globals';
import { describeWith, IrcClient, startInspircd } from '@chat/rig';
import { until } from '@chat/testkit';
import { fast, fromTester, hears, joinedHub, statusOf } from '../../test/servers.fixture.js';

const FILTER = `<module name="filter"> <module name="regex_glob"> <filteropts engine="glob">
  <keyword pattern="*casino*" reason="No adverts" action="kill" flags="pn">`;

describeWith(['inspircd'], 'a spam filter that disconnects', () => {
  test('costs only the line that it is against', async () => {
    const { port } = await startInspircd({ extra: FILTER });
    const alice = await IrcClient.join(port);
    const hub = await joinedHub(fast(port));
    await Promise.all(['one', 'two', 'the casino', 'three'].map((text) => hub.send(text)));
    await hears(alice, fromTester(['one', 'two', 'three']), undefined, 20_000);
    const lastRefusal = expect.stringMatching(/closes the connection.*No adverts/);
    await until(() => expect(statusOf(hub)).toMatchObject({ delivered: 3, refused: 1, lastRefusal }));
  });
});
