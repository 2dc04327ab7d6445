import { expect, test } from '@jest/globals';
import { parseSettings } from '@chat/api';
import { addressOf } from './address.js';
import { mqttSchema } from './config.js';

const parse = (settings) =>
  parseSettings(mqttSchema, { server: 'localhost', subscribe: ['in'], ...settings });

test('takes every valid form of a filter', async () => {
  const subscribe = ['#', '+', 'a/+/b/#', '/', '+/+', '$SYS/#', 'küche/tür 1', 'a//b'];
  expect(await parse({ subscribe })).toMatchObject({ subscribe });
});

test.each([
  [{ server: 'Example.org' }, 'mqtt example.org:1883 /'],
  [{ server: 'localhost:1884' }, 'mqtt localhost:1884 /'],
  [{ server: 'localhost:1884', port: 1884, tls: true }, 'mqtts localhost:1884 /'],
  [{ server: '::1', tls: true }, 'mqtts [::1]:8883 /'],
  [{ server: '[::1]:1884' }, 'mqtt [::1]:1884 /'],
  [{ server: 'ws://localhost', port: 9001 }, 'ws localhost:9001 /'],
  [{ server: 'wss://localhost/mqtt', tlsCa: 'ca.pem' }, 'wss localhost:443 /mqtt'],
])('reads the address of %j', async (settings, expected) => {
  const { protocol, name, path } = addressOf(await parse(settings));
  expect(`${protocol} ${name} ${path}`).toBe(expected);
});

test.each([
  [{ server: 'mqtt://localhost' }, 'server: must be a host name or address'],
  [{ server: 'localhost:99999' }, 'server: must be a host name or address'],
  [{ server: 'wss://ann:secret@localhost/mqtt' }, 'server: must be a host name or address'],
  [{ server: 'localhost:1883', port: 1884 }, 'port: differs from the port in server'],
  [{ server: 'ws://localhost', tls: true }, 'tls: needs wss://'],
  [{ qos: 3 }, 'qos: '],
  [{ availabilityTopic: 'in' }, 'availabilityTopic: must be a topic of its own'],
  [{ topics: { 'a+': { onChange: true } } }, 'must use + and # only as whole levels'],
  [{ topics: { in: { template: '{{ value_json.a }}' } } }, 'template: must use braces only around'],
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
