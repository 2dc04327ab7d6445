import type { SettingInfo } from '@chat/api';
import { expect, test } from '@jest/globals';
import { CommandTable } from './command-table.js';
import { keepingOf } from './secrets.js';

const commands = new CommandTable(() =>
  ['config:set', 'config:delete', 'chat:send'].map((full) => {
    const [scope = '', name = ''] = full.split(':');
    return { scope, name, summary: '', run: () => undefined };
  }),
);

function describe(pid: string) {
  if (pid !== 'irc') throw new Error('unknown');
  const keys = ['server', 'password', 'channels.*.room', 'channels.*.key'];
  return keys.map((key) => ({ key, secret: /password|key/.test(key) }) as SettingInfo);
}

test.each([
  ['send a=b', 'recall'],
  ['config:set irc SERVER=localhost channels.#a.b.room=dev', 'store'],
  ['config:delete irc password', 'store'],
  ['hello there', 'recall'],
  ['config:set irc server=x password=s', 'drop'],
  ['set irc PassWord=s', 'drop'],
  ['config:set irc channels.#a.room.key=s', 'drop'],
  ['config:set irc pasword=s', 'drop'],
  ['config:set icr server=s', 'drop'],
  ['config:set password=s', 'drop'],
  ['config:set irc password s', 'drop'],
  ['config:set irc server="s', 'drop'],
  ['config:set irc server=nats://me:s@host', 'drop'],
  ['confg:set irc password=s', 'drop'],
  ['config:delete irc password=s', 'drop'],
  [' send private', 'drop'],
])('%s: %s', (line, keeping) => {
  expect(keepingOf(line, commands, { describe })).toBe(keeping);
});
