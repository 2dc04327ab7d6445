import { resolve } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { getDefaultSearchPlaces } from 'cosmiconfig';
import { configured } from '../../test/configuration.fixture.js';
import { configPlaces } from './config-file.js';

const IRC = 'etc/connector.irc.cfg';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a file as people save it', () => {
  const clean = 'server=irc.test\nport=7000\ntls=true\nchannel=#a,#b\nformat=„€“ é {message}\n';
  const meant = {
    server: 'irc.test',
    port: 7000,
    tls: true,
    channel: ['#a', '#b'],
    format: '„€“ é {message}',
  };

  test.each([
    ['clean', clean],
    ['BOM', `\ufeff${clean}`],
    ['UTF-16 LE', utf16(`\ufeff${clean}`)],
    ['UTF-16 BE', utf16(`\ufeff${clean}`).swap16()],
    ['UTF-16 without a BOM', utf16(clean)],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['no last line break', clean.trimEnd()],
    ['spaces', clean.replace(/^(\w+)=(.*)$/gm, '  $1 \t= $2  ').replace(',', ' , ')],
    ['no-break spaces', clean.replace(/=(.*)$/gm, '\u00a0=\u00a0$1\u00a0')],
    ['double quotes', clean.replace(/=(.*)$/gm, '="$1"')],
    ['single quotes', clean.replace(/=(.*)$/gm, "='$1'")],
    ['quoted list items', clean.replace('#a,#b', '"#a", "#b"')],
    ['upper-case keys', clean.replace(/^\w+/gm, (key) => key.toUpperCase())],
    ['colons', clean.replaceAll('=', ': ')],
    ['yes', clean.replace('true', 'yes')],
    ['ON', clean.replace('true', 'ON')],
    ['comments', `# one\n; two\n! three\n\n${clean}`],
    ['a continued line', clean.replace('#a,', '#a,\\\n    ')],
  ])('reads the same with %s', async (_, content) => {
    const { applied, warnings } = await configured({ [IRC]: content });
    expect([applied, warnings]).toEqual([{ 'connector.irc': meant }, []]);
  });

  const stray = (text) =>
    Buffer.concat(
      text
        .split('§')
        .flatMap((part) => [Buffer.from([0xe9]), Buffer.from(part)])
        .slice(1),
    );

  test('reads the same with Windows-1252, and says so once', async () => {
    const content = Buffer.from(clean.replace('„€“', '\x84\x80\x93'), 'latin1');
    const { applied, warnings, edit } = await configured({ [IRC]: content });
    await edit({});
    expect(applied).toEqual({ 'connector.irc': meant });
    expect(warnings).toEqual([`${IRC} is read as Windows-1252. Save it as UTF-8.`]);
  });

  test.each([`${clean}# caf§`, `# caf§ caf§ caf§ caf§\n${clean}`, 'server=a\n# § § § § § § § §\nformat=é'])(
    'is refused if it mixes encodings: case %#',
    async (text) => {
      const { applied, warnings } = await configured({ [IRC]: stray(text) });
      expect([applied, warnings]).toEqual([
        { 'connector.irc': 'off' },
        [expect.stringContaining('it mixes UTF-8')],
      ]);
    },
  );

  test.each([
    ['hub.json', '{ "connector.irc": { "server": "1234567890123456789", "password": 987654321098765432 } }'],
    ['hub.yaml', 'connector.irc: { server: "1234567890123456789", password: 987654321098765432 }'],
  ])('keeps the digits of a long number in %s', async (name, content) => {
    const { applied } = await configured({ [name]: content });
    expect(applied['connector.irc']).toEqual({
      server: '1234567890123456789',
      password: '987654321098765432',
    });
  });

  test('refuses a long number that a script has rounded', async () => {
    const { warnings } = await configured({}, { 'connector.irc.server': 2 ** 60 });
    expect(warnings).toEqual([expect.stringContaining('server is too long for a number')]);
  });

  test('does not take Windows-1252 for UTF-8 where a quote follows a letter', async () => {
    const { applied } = await configured({
      [IRC]: Buffer.from('server=a\nformat=\x84Gruß\x93 «CAFÉ»', 'latin1'),
    });
    expect(applied['connector.irc'].format).toBe('„Gruß“ «CAFÉ»');
  });

  const yaml =
    'connector.irc:\n  server: irc.test\n  port: 7000\n  tls: yes\n  channel: ["#a", "#b"]\n  format: „€“ é {message}\n';

  test.each([
    ['hub.yaml', yaml],
    ['hub.yml', utf16(`\ufeff${yaml.replaceAll('\n', '\r\n')}`)],
    ['hub.json', `\ufeff${JSON.stringify({ 'connector.irc': meant })}`],
    ['nested.json', JSON.stringify({ connector: { IRC: meant } })],
  ])('reads the same from %s', async (name, content) => {
    const { applied, warnings } = await configured({ [name]: content });
    expect([applied, warnings]).toEqual([{ 'connector.irc': meant }, []]);
  });

  test('counts an empty file or section as a configuration', async () => {
    expect((await configured({ 'etc/tf.cfg': '' })).applied).toEqual({ tf: {} });
    expect((await configured({ 'hub.yaml': 'tf:\ntf.lcd: {}\n' })).applied).toEqual({ tf: {}, 'tf.lcd': {} });
    expect((await configured({ 'hub.json': '' })).sources.isEmpty).toBe(true);
  });

  test.each(['connector.irc', 'connector.irc~libera.chat'])(
    'keeps an empty entry of a record in %s',
    async (pid) => {
      const { applied, warnings } = await configured({
        'hub.yaml': `${pid}: { server: a, channels.#b.room: x, channels: { '#a': {}, '#b': {} } }`,
      });
      expect([applied, warnings]).toEqual([
        { [pid]: { server: 'a', channels: { '#a': {}, '#b': { room: 'x' } } } },
        [],
      ]);
    },
  );

  test("ignores editors' backups", async () => {
    const names = ['tf.cfg.bak', 'tf.cfg.orig', '.tf.cfg.swp', '.#tf.cfg', '#tf.cfg#', '._tf.cfg', 'tf.cfg~'];
    const { sources } = await configured(Object.fromEntries(names.map((name) => [`etc/${name}`, 'port=1'])));
    expect(sources.isEmpty).toBe(true);
  });

  test('keeps backslashes, and YAML scalars that look like numbers', async () => {
    const cfg = await configured({ [IRC]: 'server=a\npassword=C:\\new\\u12\\d+' });
    expect(cfg.applied['connector.irc'].password).toBe('C:\\new\\u12\\d+');
    const yaml = await configured({ 'hub.yaml': 'connector.irc: { server: a, password: 0012e3 }' });
    expect(yaml.applied['connector.irc'].password).toBe('0012e3');
  });
});

describe('the sources', () => {
  test('include every place where cosmiconfig looks', () => {
    expect(configPlaces(undefined)).toEqual(getDefaultSearchPlaces('chat').map((place) => resolve(place)));
  });

  test('merge key by key: --set, then etc/, then the config file', async () => {
    const { applied } = await configured(
      { 'hub.yaml': 'connector.irc: { server: file, port: 1, format: file }', [IRC]: 'PORT=2\nformat=etc' },
      { 'connector.irc.format': 'set' },
    );
    expect(applied['connector.irc']).toEqual({ server: 'file', port: 2, format: 'set' });
  });

  test('tell PID from key though both hold dots', async () => {
    const { applied } = await configured(
      {},
      {
        'tf.lcd.room': 'hall',
        'tf.port': '1',
        'connector.irc~libera.chat.server': 'a',
        'connector.irc~libera.chat.channels.#node.js.room': 'dev',
      },
    );
    expect(applied).toEqual({
      'tf.lcd': { room: 'hall' },
      tf: { port: 1 },
      'connector.irc~libera.chat': { server: 'a', channels: { '#node.js': { room: 'dev' } } },
    });
  });

  test("keep the user's own names as they are, colons and letter case included", async () => {
    const { applied, configuration, warnings } = await configured({
      [IRC]: 'server=a\nCHANNELS.a4:c1.Room=x\nchannels.A4:C1.room = y',
    });
    await configuration.set('connector.irc', { 'channels.a4:c1.room': 'z' });
    expect([applied['connector.irc'].channels, warnings]).toEqual([
      { 'a4:c1': { room: 'z' }, 'A4:C1': { room: 'y' } },
      [],
    ]);
  });

  test('take values from the environment, and show them as written', async () => {
    process.env.CHAT_TEST_PORT = '99';
    const { applied, configuration } = await configured({ 'etc/tf.cfg': 'port=${env:CHAT_TEST_PORT}' });
    expect(applied.tf).toEqual({ port: 99 });
    expect(configuration.list()[0].settings[0].value).toBe('${env:CHAT_TEST_PORT}');
  });
});

describe('a mistake', () => {
  test.each([
    ['server=a\n\nport=66o7', `${IRC}:3: port must be 1 to 65535, got "66o7".`],
    ['server=a\nport=70000', `${IRC}:2: port must be 1 to 65535, got "70000".`],
    ['server=a\nport=', `${IRC}:2: port must be 1 to 65535, got "".`],
    ['server=a\ntls=maybe', `${IRC}:2: tls must be yes or no, got "maybe".`],
    ['server=a\nmode=up', `${IRC}:2: mode must be one of in, out, got "up".`],
    ['server=a\nfloodDelay=-1', `${IRC}:2: floodDelay must be a number, 0 or more, got "-1".`],
    ['server=a\nchannel=#a,b', `${IRC}:2: channel must start with #, got "#a,b".`],
    ['server=a\nchannel=a hunter2', `${IRC}:2: channel must start with #, got "a ********".`],
    ['server=a\ntlsKey=-----BEGIN KEY-----\nAAAA\nBBBB==', `${IRC}:2: PEM text does not fit into a .cfg.`],
    ['port=1', `${IRC}: server is required.`],
    ['server=', `${IRC}:1: server is required.`],
    ['server=a\nhunter2', `${IRC}:2: expected key=value.`],
    ['password=secret\\\nserver=a', `${IRC}:1: password ends with a backslash`],
    ['server=a\npassword=secret\\', `${IRC}:2: password ends with a backslash`],
    ['password=secret\\\n\nserver=a', `${IRC}:1: password ends with a backslash`],
    ['password=secret\\\n# ours\nserver=a', `${IRC}:1: password ends with a backslash`],
    [
      'server=${env:CHAT_UNSET}',
      `${IRC}:1: server needs the environment variable CHAT_UNSET, which is not set.`,
    ],
    ['server=a\nchannels.__proto__.room=x', `${IRC}:2: channels.__proto__.room cannot have that name.`],
    ['x'.repeat(1024 * 1024 + 1), 'the limit is 1 MiB'],
    ['a=1\n'.repeat(50_001), 'more than 50,000 lines'],
    [`channels.${'a.'.repeat(300)}room=x`, 'a key has at most 500 characters'],
    ['\x7fELF\0\0\0', 'it is not text'],
  ])('stops only its own PID, and is named: case %#', async (content, message) => {
    const { applied, warnings } = await configured({ [IRC]: content, 'etc/tf.cfg': '' });
    expect(warnings).toEqual([expect.stringContaining(message)]);
    expect(applied).toEqual({ 'connector.irc': 'off', tf: {} });
  });

  test("explains YAML's unquoted #", async () => {
    const { warnings } = await configured({
      'hub.yaml': 'tf: {}\nconnector.irc:\n  server: a\n  channel: #x\n',
    });
    expect(warnings).toEqual([
      expect.stringMatching(/^hub.yaml:4: channel has no value. In YAML a # begins a comment/),
    ]);
  });

  test.each([
    [{ [IRC]: 'server=a\nprot=1' }, `${IRC}:2: connector.irc has no key "prot". Did you mean "port"?`],
    [{ 'etc/conector.irc.cfg': 'a=1\nb=2' }, 'PID "conector.irc". Did you mean "connector.irc"?'],
    [{ 'etc/irc.cfg': '' }, 'Did you mean "connector.irc"?'],
    [{ 'etc/tf~two.cfg': '' }, 'There is only one tf'],
    [{ 'etc/tf.cfg': 'port=1\nport=2' }, 'etc/tf.cfg:2: port is also set in etc/tf.cfg:1.'],
  ])('warns of a name that nothing reads: case %#', async (files, message) => {
    expect((await configured(files)).warnings).toEqual([expect.stringContaining(message)]);
  });

  test.each([
    ['hub.yaml', 'tf:\n  port: 1\n password: hunter2', /hub.yaml:3: not valid YAML/],
    ['hub.yaml', 'tf:\n  channel: [#a, #b]', /begins with #, \* or ! needs quotes/],
    ['hub.yaml', 'tf:\n  host: a\n  port:\u00a01\n  secret: hunter2', /line 3 has a no-break space/],
    ['hub.json', '{\n"password": "hunter2"\n"tf": {}}', /hub.json:3: not valid JSON/],
    ['hub.json', '{\n\n"password": hunter2}', /hub.json:3: not valid JSON/],
  ])('in the syntax of %s gives the line, without quoting it', async (name, content, message) => {
    const error = await configured({ [name]: content }).catch((caught) => caught);
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain('hunter2');
  });

  const aliases = (first) =>
    `a0: &a0 ${first}\n` +
    [1, 2, 3, 4, 5, 6].map((n) => `a${n}: &a${n} [${Array(30).fill(`*a${n - 1}`)}]`).join('\n');

  test.each([
    ['hub.yaml', aliases('x'), /hub.yaml: it has more than 50,000 values/],
    ['hub.yaml', aliases('x'.repeat(10_000)), /more than 4 MiB/],
    ['hub.yaml', 'tf: &a { b: *a }', /nested more than 12 deep/],
    ['hub.json', `{"tf":{"port":${'['.repeat(1000)}${']'.repeat(1000)}}}`, /nested more than 12 deep/],
  ])('of size in %s is refused before the work: case %#', async (name, content, message) => {
    await expect(configured({ [name]: content })).rejects.toThrow(message);
  });

  test.each(['me:hunter2@a', 'irc://me:hunter/2@a', [{ name: '#a', key: 'hunter2' }], {}])(
    'does not quote %j',
    async (channel) => {
      const { warnings } = await configured({
        'hub.json': JSON.stringify({ 'connector.irc': { server: 'a', channel } }),
      });
      expect(warnings).toEqual([expect.stringMatching(/^hub.json:1: channel must/)]);
      expect(warnings[0]).not.toContain('got');
    },
  );

  test('shows what came from the environment as it was written, in any text', async () => {
    Object.assign(process.env, { CHAT_TEST_A: '#one, #two', CHAT_TEST_B: 'true', CHAT_TEST_C: 'sesame' });
    const { configuration } = await configured({
      [IRC]: 'server=a\nchannel=${env:CHAT_TEST_A}\ntls=${env:CHAT_TEST_B}\npassword=me/${env:CHAT_TEST_C}',
    });
    expect(configuration.mask('#two is true to sesame')).toBe('${env:CHAT_TEST_A} is true to ********');
  });

  test('never shows a secret', async () => {
    const { warnings } = await configured({ [IRC]: 'server=a\npassword=hunt\npasword=hunt' });
    expect(warnings).toHaveLength(2);
    expect(warnings.join()).not.toContain('hunt');
    const { configuration } = await configured({ [IRC]: 'server=irc://me:hunter1@a\npassword=hunter2' });
    expect(configuration.list()[0].settings.map(({ value }) => value)).toEqual([
      'irc://********@a',
      '********',
    ]);
    expect(configuration.mask('hunter1 hunter2')).toBe('******** ********');
  });
});
