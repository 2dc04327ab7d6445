import { expect, test } from '@jest/globals';
import { parseSettings } from '@chat/api';
import { mqttSchema } from './config.js';

const parse = (settings) =>
  parseSettings(mqttSchema, { server: 'localhost', subscribe: ['in'], ...settings });

test('takes every valid form of a filter', async () => {
  const subscribe = ['#', '+', 'a/+/b/#', '/', '+/+', '$SYS/#', 'küche/tür 1', 'a//b'];
  expect(await parse({ subscribe })).toMatchObject({ subscribe });
});

test.each([
  [{ server: 'mqtt://localhost' }, 'server: must be a host name or address'],
  [{ server: 'localhost:1883' }, 'server: must be a host name or address'],
  [{ subscribe: [] }, 'subscribe: or publish must name a topic'],
  [{ subscribe: ['a/#/b'] }, 'must use + and # only as whole levels'],
  [{ subscribe: ['a+'] }, 'must use + and # only as whole levels'],
  [{ subscribe: ['$share/group/a'] }, 'must not be a shared subscription'],
  [{ publish: ['a/+'] }, 'must name one topic'],
  [{ publish: ['a\0'] }, 'must have no control characters'],
  [{ publish: ['ä'.repeat(129)] }, 'must have at most 256 bytes'],
  [{ topics: { other: { room: 'b' } } }, 'topics.other: must also be listed'],
  [{ format: '{sender}' }, 'format: must contain {message}'],
  [{ format: '{nick} {message}' }, 'format: may only use the placeholders'],
  [{ tlsCa: 'ca.pem' }, 'tlsCa: needs tls=true'],
  [{ tls: true, tlsKey: 'key.pem' }, 'tlsKey: needs tlsCert'],
  [{ password: 'secret' }, 'password: needs username'],
])('refuses %j', async (settings, problem) => {
  await expect(parse(settings)).rejects.toThrow(problem);
});
