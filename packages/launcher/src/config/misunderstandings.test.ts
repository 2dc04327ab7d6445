import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { tempDir, writeFiles } from '@chat/rig';
import { configured } from '../../test/configuration.fixture.js';

const IRC = 'etc/connector.irc.cfg';
const MQTT = 'etc/mqtt.cfg';
const warningsOf = async (files) => (await configured(files)).warnings;

describe('a comment after a value', () => {
  test.each([
    'hall # the lobby',
    'hall #lobby',
    'hall# the lobby',
    'hall ; lobby',
    'hall // lobby',
    '"hall" # a',
    '# none',
  ])('stays part of %s, with a warning', async (room) => {
    const { applied, warnings } = await configured({ 'etc/tf.lcd.cfg': `room=${room}` });
    expect(applied).toEqual({ 'tf.lcd': { room } });
    expect(warnings).toEqual([expect.stringMatching(/^etc\/tf.lcd.cfg:1: room seems to end in a comment/)]);
  });

  test.each(['rooms=#a, #b', 'rooms=a/# , #', 'label="a # b"', 'label=https://a.test/#b', 'label=a;b'])(
    'is not seen in %s',
    async (line) => expect(await warningsOf({ [MQTT]: line })).toEqual([]),
  );

  test('is not what config:set writes', async () => {
    const { configuration, warnings, applied } = await configured({});
    await configuration.set('mqtt', { label: 'a # b' });
    expect([applied.mqtt, warnings]).toEqual([{ label: 'a # b' }, []]);
  });
});

test.each([
  ['token=hunt', 'token is short.'],
  ['topics.a.b.pattern=/spam/', 'topics.a.b.pattern has slashes.'],
  ['rooms=a,Xb', 'rooms has an x.'],
  [
    'rooms=["a", "b"]',
    'rooms is in brackets, which become part of its first and last item. Write a list as a,b.',
  ],
  [
    'token=${TOKEN}',
    'token looks like a variable, but is used as it stands. Write ${env:NAME} or ${file:PATH}.',
  ],
])('uses %s, with a warning', async (line, warning) => {
  const { applied, warnings } = await configured({ [MQTT]: line });
  expect(warnings).toEqual([`${MQTT}:1: ${warning}`]);
  expect(Object.keys(applied.mqtt)).toEqual([/^\w+/.exec(line)[0]]);
});

describe('a room that one setting names', () => {
  const rooms = (...names) => ({
    [MQTT]: names.map((room, index) => `topics.t${index}.room=${room}`).join('\n'),
  });

  test.each([
    [['dev', 'Dev'], 2, 'Dev', 'dev'],
    [['Dev', 'dev', 'dev'], 1, 'Dev', 'dev'],
    [['Main'], 1, 'Main', 'main'],
    [['mian'], 1, 'mian', 'main'],
    [['dev', '#dev'], 2, '#dev', 'dev'],
    [['off-topic', 'offtopic'], 2, 'offtopic', 'off-topic'],
    [['büro', 'buro'], 2, 'buro', 'büro'],
    [['general', 'genral'], 2, 'genral', 'general'],
  ])('is suspect in %j', async (names, line, room, near) => {
    expect(await warningsOf(rooms(...names))).toEqual([
      expect.stringContaining(
        `${MQTT}:${line}: no other setting names the room "${room}", and nothing passes between it and "${near}"`,
      ),
    ]);
  });

  test.each([
    [['dev', 'des']],
    [['floor1', 'floor2']],
    [['team-a', 'team-b']],
    [['help-de', 'help-dk']],
    [['Dev', 'Dev', 'dev', 'dev']],
    [['🍕', '🍺']],
  ])('is not in %j', async (names) => expect(await warningsOf(rooms(...names))).toEqual([]));

  test.each(['rooms', 'outRooms'])(
    'is compared with those of other PIDs, and of the list %s',
    async (key) => {
      expect(await warningsOf({ [MQTT]: `${key}=a,hall`, 'etc/tf.lcd.cfg': 'room=Hall' })).toEqual([
        expect.stringContaining(`"hall" (${MQTT}:1)`),
      ]);
    },
  );
});

test.each([
  ['ssl', 'tls'],
  ['UseTLS', 'tls'],
  ['use_ssl', 'tls'],
  ['host', 'server'],
  ['pass', 'password'],
  ['RemoteNickFormat', 'format'],
  ['flood-delay', 'floodDelay'],
  ['channels.#a.b.gateway', 'channels.#a.b.room'],
])('knows that %s is what others call %s', async (written, key) => {
  expect(await warningsOf({ [IRC]: `server=a\n${written}=true` })).toEqual([
    expect.stringContaining(`Did you mean "${key}"?`),
  ]);
});

describe('a file with the wrong ending', () => {
  test.each([
    ['connector.irc.conf', 'it ends in .conf. Rename it to connector.irc.cfg.'],
    ['connector.irc.cfg.txt', 'it ends in .cfg.txt. Rename it to connector.irc.cfg.'],
    ['connector.irc~libera.chat.ini', 'it ends in .ini. Rename it to connector.irc~libera.chat.cfg.'],
    ['irc.properties', 'it ends in .properties. Rename it to connector.irc.cfg.'],
    ['tf', 'it has no ending. Rename it to tf.cfg.'],
    ['tf.yaml', 'it ends in .yaml. Write its keys as key=value lines in tf.cfg.'],
  ])('is named: %s', async (name, advice) => {
    const { warnings, applied } = await configured({ [`etc/${name}`]: 'port=1' });
    expect([applied, warnings]).toEqual([{}, [`etc/${name} is not read, as ${advice}`]]);
  });

  test('is not seen in what else people keep there', async () => {
    const names = [
      'mqtt.pem',
      'tf.cfg.bak',
      'connector.irc~a.cfg.bak',
      'notes.txt',
      'matterbridge.toml',
      'mqtt/ca.pem',
    ];
    expect(await warningsOf(Object.fromEntries(names.map((name) => [`etc/${name}`, ''])))).toEqual([]);
  });

  test.each([
    ['matterbridge.toml', /does not read TOML.*migrate \S+matterbridge.toml/],
    ['tf.cfg', /Name its folder instead: --etc/],
  ])('is explained for --config %s', async (name, message) => {
    await expect(configured({ [name]: '[irc.libera]\nServer="a"' })).rejects.toThrow(message);
  });
});

describe("a name of the user's", () => {
  const topics = {
    'radio/Back Door': {
      room: 'hall',
      values: { 'no motion': 'quiet', 21.5: 'warm', ON: 'a', on: 'b', room: 'c' },
    },
    '!a:b.org key': { key: 'x = y' },
  };
  const cfg = [
    'topics.radio/Back Door.room=hall',
    '  topics.radio/Back Door.values.no motion = quiet',
    ...['21.5=warm', 'ON=a', 'on=b', 'room=c'].map((rest) => `topics.radio/Back Door.values.${rest}`),
    'topics.!a:b.org key.key=x = y',
  ].join('\n');

  test.each([
    [MQTT, cfg],
    ['hub.json', JSON.stringify({ mqtt: { topics } })],
  ])('may hold spaces and dots in %s', async (name, content) => {
    const { applied, warnings } = await configured({ [name]: content });
    expect([applied, warnings]).toEqual([{ mqtt: { topics } }, []]);
  });

  test('is found again by set and delete, in its own letter case', async () => {
    const { dir, configuration } = await configured({
      [MQTT]: 'topics.a b.values.ON=1\ntopics.a b.values.on=2\nTOPICS.a b.Room=x\n',
    });
    await configuration.set('mqtt', { 'topics.a b.values.on': '3' });
    await configuration.delete('mqtt', ['topics.a b.room']);
    expect(readFileSync(join(dir, MQTT), 'utf8')).toBe('topics.a b.values.ON=1\ntopics.a b.values.on=3\n');
  });

  test('still ends at a colon that stands for the =, and takes nothing from a continued line', async () => {
    const { applied } = await configured({ [MQTT]: 'topics.a.key: b = c\nlabel=x \\\n 1.2 y:z=3' });
    expect(applied.mqtt).toEqual({ topics: { a: { key: 'b = c' } }, label: 'x 1.2 y:z=3' });
  });
});

test.each(['hub.json', '.chatrc'])('explains null in %s without a word of YAML', async (name) => {
  expect(await warningsOf({ [name]: '{ "tf": { "port": null } }' })).toEqual([
    `${name}:1: port cannot be null. Give it a value, or leave it out to get the default. tf stays off until that is fixed.`,
  ]);
});

test.each([
  ['label=no', 'label IRC would refuse, got "no".'],
  ['code=x', 'code must match /^\\d+$/, got "x".'],
])("words %s by the issue's kind, whatever letter it begins with", async (line, message) => {
  expect(await warningsOf({ [MQTT]: line })).toEqual([expect.stringContaining(`${MQTT}:1: ${message}`)]);
});

describe('defaults', () => {
  test('are the last good settings of what ran on them', async () => {
    const { calls, applied, warnings, edit, configuration } = await configured({});
    await edit({ 'etc/tf.lcd.cfg': 'room' });
    await edit({ 'etc/tf.lcd.cfg': '\nroom' });
    expect(calls).toEqual([]);
    expect(warnings.at(-1)).toBe('etc/tf.lcd.cfg:2: expected key=value. The defaults stay in use.');
    expect(configuration.list()).toMatchObject([
      { pid: 'tf.lcd', problem: expect.stringContaining('key=value') },
    ]);
    await edit({ 'etc/tf.lcd.cfg': 'room=hall' });
    expect(applied).toEqual({ 'tf.lcd': { room: 'hall' } });
  });

  test('do not stand in for settings that are broken from the start', async () => {
    const { applied, edit } = await configured({ 'etc/tf.lcd.cfg': 'room' });
    await edit({ 'etc/tf.lcd~new.cfg': 'room' });
    expect(applied).toEqual({ 'tf.lcd': 'off', 'tf.lcd~new': 'off' });
  });
});

describe('a secret in a file', () => {
  test.each(['${file:DIR/token}', '${file:${env:CHAT_TEST_DIR}/token}', '${file:$CHAT_TEST_DIR/token}'])(
    'is read from %s without its line break, and again at a reload',
    async (written) => {
      const dir = (process.env.CHAT_TEST_DIR = tempDir());
      writeFiles(dir, { token: 'a ${env:HOME} b\r\n' });
      const { applied, configuration, warnings } = await configured({
        [MQTT]: `token=${written.replace(':DIR', `:${dir}`)}`,
      });
      expect([applied.mqtt, warnings]).toEqual([{ token: 'a ${env:HOME} b' }, []]);
      writeFiles(dir, { token: 'the second' });
      await configuration.reload();
      expect(applied.mqtt).toEqual({ token: 'the second' });
      expect(configuration.mask('(the second)')).toBe('(********)');

      const path = written.replace('DIR/', written.includes(':DIR') ? `${dir}/` : 'DIR/').slice(7, -1);
      writeFiles(dir, { token: '\n' });
      await configuration.reload();
      rmSync(join(dir, 'token'));
      await configuration.reload();
      expect(applied.mqtt).toEqual({ token: 'the second' });
      expect(warnings).toEqual([
        expect.stringContaining(`token needs the file ${path}, which is empty.`),
        expect.stringContaining(`token needs the file ${path}: cannot be read: there is no such file.`),
      ]);
    },
  );
});
