import { expect, test } from '@jest/globals';
import { until } from '@chat/testkit';
import { describeWith, IrcClient, startNgircd, TcpProxy } from './index.js';

describeWith(['ngircd'], 'the rig', () => {
  test('cuts one client off through the proxy while another stays', async () => {
    const server = await startNgircd();
    const proxy = await TcpProxy.start(server.port);
    const alice = await IrcClient.join(server.port);
    const bob = await IrcClient.join(proxy.port, 'bob');
    await alice.meets('bob');
    bob.say('hello');
    await until(() => expect(alice.texts()).toEqual(['hello']));
    proxy.cut();
    await alice.sees(/^:bob!\S+ QUIT/);
    expect(await alice.names()).toEqual(['alice']);
  });
});
