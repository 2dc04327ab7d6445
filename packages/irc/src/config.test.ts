import { expect, jest, test } from '@jest/globals';
import { parseSettings } from '@chat/api';
import { ircSchema } from './config.js';
import { connectIrc } from './index.js';
import { ircChannelsOf } from './settings.js';

// No server is dialled.
jest.unstable_mockModule('./connect.js', () => ({ connect: async () => undefined }));

const parse = (settings: object) => parseSettings(ircSchema, { server: 'Irc.Test', ...settings });

async function ids(settings: object) {
  const { endpoints, close } = await connectIrc({ server: 'Irc.Test', ...settings }, () => undefined);
  const found = endpoints.map(({ id }) => id);
  await close();
  return found;
}

test('names an endpoint after its server, port and IRC channel', async () => {
  expect(await ids({})).toEqual(['irc://irc.test:6667/#osgichat']);
  expect(await ids({ tls: true, channel: ['#Dev', '#dev'] })).toEqual(['irc://irc.test:6697/#dev']);
  expect(await ids({ server: '::1', channels: { '#dev': {} } })).toEqual(['irc://[::1]:6667/#dev']);
});

test('takes the port from server, and an IRC channel that begins with +', async () => {
  expect(await ids({ server: 'irc.test:6697', channel: ['+talk'] })).toEqual(['irc://irc.test:6697/+talk']);
  expect(await ids({ server: '[::1]:7000', port: 7000 })).toEqual(['irc://[::1]:7000/#osgichat']);
});

test("an IRC channel's own keys go over those of the top level", async () => {
  const channels = { '#DEV': { room: 'dev', events: undefined } };
  const config = await parse({ channel: ['#a', '#dev'], room: 'lobby', events: true, channels });
  expect(ircChannelsOf(config)).toMatchObject([
    { room: 'lobby', events: true },
    { room: 'dev', events: true },
  ]);
});

test.each([
  [{ server: 'irc://irc.test' }, 'server: must be a host name or address'],
  [{ server: 'irc.test:6697', port: 6667 }, 'port: differs from the port in server'],
  [{ username: 'two words' }, 'username: must be one word'],
  [{ commands: ['/msg Q AUTH a b'] }, 'commands.0: must be a line as the server takes it'],
  [{ commands: ['MODE a +x\nQUIT'] }, 'commands.0: must be one line'],
  [{ nick: 'a\r\nQUIT' }, 'nick: must start with a letter'],
  [{ channel: ['osgichat'] }, 'channel.0: must start with # or &'],
  [{ channel: ['#a,0'] }, 'channel.0: must start with # or &'],
  [{ channels: { '#a\nQUIT': {} } }, 'must start with # or &'],
  [{ channels: { '#a': { key: 'two words' } } }, 'channels.#a.key: must be one word'],
  [{ format: '\x01ACTION {message}\x01' }, 'format: must be one line, without NUL or CTCP'],
  [{ format: '{sender}' }, 'format: must contain {message} once'],
  [{ format: '{nick} {message}' }, 'format: may only use the placeholders'],
  [{ password: 'a\nQUIT' }, 'password: must be one line'],
  [{ ignorePattern: '(' }, 'ignorePattern: must be a regular expression'],
  [{ fallbackEncoding: 'utf-16' }, 'fallbackEncoding: must be an encoding'],
  [{ tlsCa: 'ca.pem' }, 'tlsCa: needs tls=true'],
  [{ sasl: 'plain' }, 'sasl: needs saslPassword'],
  [{ sasl: 'external', tls: true }, 'sasl: needs tlsCert'],
  [{ account: 'relay' }, 'account: needs saslPassword or nickservPassword'],
])('refuses %j', async (settings, problem) => {
  await expect(parse(settings)).rejects.toThrow(problem);
});
