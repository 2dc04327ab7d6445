import { expect, test } from '@jest/globals';
import { z } from 'zod';
import { createMask, maskBySchema } from './secrets.js';

const secret = z.string().meta({ writeOnly: true });
const schema = z
  .object({
    password: secret,
    server: z.string(),
    tlsKey: z.string(),
    commands: z.array(z.string()).meta({ writeOnly: true }),
    channels: z.record(z.string(), z.object({ key: secret.optional(), room: z.string().optional() })),
  })
  .partial();

test.each([
  [{ password: 'a b/"c"' }, 'a b/"c" a%20b%2F%22c%22 a+b%2F%22c%22 a b/\\"c\\"', '* * * *'],
  [{ password: 'me/net:hunter2' }, 'bad password hunter2', 'bad password *'],
  [{ channels: { '#a': { key: 'sesame', room: 'lobby' } } }, 'sesame in lobby', '* in lobby'],
  [{ server: 'nats://t0ken@a' }, 't0ken was refused by nats://t0ken@a', '* was refused by nats://*@a'],
  [{ commands: ['OPER root hunter2', 'JOIN #ops'] }, 'OPER: hunter2 in #ops', 'OPER: * in #ops'],
  [{ tlsKey: '-----BEGIN KEY-----\r\nAAAA\r\nBBBB' }, "open 'BBBB'", "open '*'"],
  [{ tlsKey: 'etc/key.pem' }, "open 'etc/key.pem'", "open 'etc/key.pem'"],
  [{}, 'GET https://me:p@ss@proxy/a@b', 'GET https://*@proxy/a@b'],
  [{ password: 'half\ud83d' }, 'half\ud83d', '*'],
])('masks the secrets of %j', (settings, text, shown) => {
  expect(maskBySchema(schema, settings)(text)).toBe(shown.replaceAll('*', '********'));
});

test('leaves no end of secrets that overlap', () => {
  expect(createMask(['abcdef', 'defghi'])('(abcdefghi)')).toBe('(********)');
});

test('shows a value from elsewhere as it was written, but not inside a word, and a secret never', () => {
  const placeholders = Object.entries({ 6697: '${env:PORT}', main: '${env:ROOM}', sesame: '${env:KEY}' });
  expect(createMask(['sesame'], placeholders)('a:6697 main remains, 66970 sesame')).toBe(
    'a:${env:PORT} ${env:ROOM} remains, 66970 ********',
  );
});
