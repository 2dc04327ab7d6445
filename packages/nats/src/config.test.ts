import { expect, test } from '@jest/globals';
import { parseSettings } from '@chat/api';
import { schema } from './config.js';

test('servers may have a scheme and a port, or neither', async () => {
  const servers = ['nats.lan', '10.0.0.1:4223', 'nats://a:1', 'tls://b', '[::1]:4222'];
  expect(await parseSettings(schema, { servers })).toMatchObject({ servers, stream: 'chat', replicas: 1 });
});

test.each([
  [{ servers: [] }, /^servers: /],
  [{ servers: ['nats://al:secret@host'] }, /^servers.0: must be HOST.*user and password$/],
  [{ servers: ['host:70000'] }, /^servers.0: must be HOST/],
  [{ servers: ['http://host'] }, /^servers.0: must be HOST/],
  [{ servers: ['::1'] }, /^servers.0: must be HOST/],
  [{ node: 'a.b' }, /^node: must be 1 to 64 letters/],
  [{ stream: 'chat_nodes' }, /^stream: must be 1 to 32 letters/],
  [{ rooms: ['é'.repeat(129)] }, /^rooms.0: must be at most 256 bytes/],
  [{ user: 'al' }, /^user: needs password/],
  [{ tlsKey: 'key.pem' }, /^tlsKey: needs tlsCert/],
  [{ token: 't', credentialsFile: 'c' }, /^credentialsFile: cannot be used together with token/],
])('%j is refused, naming the key', async (settings, problem) => {
  await expect(parseSettings(schema, { servers: ['host'], ...settings })).rejects.toThrow(problem);
});
