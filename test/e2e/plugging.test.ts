import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { describeWith, HubProcess, IrcClient, startNgircd } from '@chat/rig';
import { until } from '@chat/testkit';

const IRC = 'etc/connector.irc.cfg';
const args = ['--no-sandbox'];

/** A bundle in a folder, with no node_modules, whose command prints what `answer` evaluates to. */
const bundleFiles = (name, answer, { activate = '', api = '^1.0.0', version = '1.0.0' } = {}) => ({
  [`${name}/package.json`]: JSON.stringify({
    name,
    version,
    type: 'module',
    peerDependencies: { '@chat/api': api },
  }),
  [`${name}/lib/answer.js`]: `import old from './old.cjs'; export const answer = () => ${answer};`,
  [`${name}/lib/old.cjs`]: `module.exports = '${version}';`,
  [`${name}/index.js`]: `
    import { Command, defineBundle, defineComponent } from '@chat/api';
    import { answer } from './lib/answer.js';
    const component = defineComponent({ name: '${name}', provides: [Command], activate(_, { provide }) {
      ${activate}
      provide(Command, { scope: 'own', name: '${name}', summary: '', run: (_, print) => print(answer()) });
    } });
    export default defineBundle({ components: [component] });`,
});

describeWith(['ngircd'], 'in one running hub', () => {
  async function started() {
    const { port } = await startNgircd();
    const alice = await IrcClient.join(port);
    const hub = new HubProcess({ args });
    await hub.run('lb');
    const cfg = `server=127.0.0.1\nport=${port}\nfloodDelay=0\n`;
    hub.write({ [IRC]: cfg });
    await alice.meets('osgichat');
    const left = () => until(async () => expect(await alice.names()).toEqual(['alice']));
    return { alice, hub, cfg, left };
  }

  test('a new file joins IRC, a broken edit leaves it connected, and deleting the file quits', async () => {
    const { alice, hub, left } = await started();
    hub.write({ [IRC]: 'server=127.0.0.1\n\nport=66o7\n' });
    await hub.shows(`${IRC}:3: port must be 1 to 65535, got "66o7". The previous settings stay in use.`);
    await hub.run('send still here');
    await alice.sees('<shell> still here');
    expect(
      alice.lines.filter((line) => / (JOIN|QUIT) /.test(line) && line.startsWith(':osgichat')),
    ).toHaveLength(1);
    rmSync(join(hub.dir, IRC));
    await left();
    await until(async () =>
      expect(await hub.run('diag irc')).toContain(`irc has no configuration: create ${IRC}`),
    );
  });

  test('stop and start quit and join, and nothing sent meanwhile is lost', async () => {
    const { alice, hub, left } = await started();
    await hub.run('stop @chat/irc');
    await left();
    await hub.run('send meanwhile');
    await hub.run('start @chat/irc');
    await until(() => expect(alice.texts()).toEqual(['<shell> meanwhile']));
  });

  test('without the broker its dependents wait, the shell says why, and start restores all', async () => {
    const { alice, hub, left } = await started();
    const before = await hub.run('scr:list');
    await hub.run('stop @chat/broker');
    await left();
    expect(await hub.run('diag')).toContain(
      'irc waits for ChatBroker, which broker provides once its bundle runs: start @chat/broker',
    );
    await hub.run('start @chat/broker');
    expect(await hub.run('scr:list')).toBe(before);
    await hub.run('send back');
    await alice.sees('<shell> back');
  });

  test('200 stop and start cycles leave no socket, timer or listener behind', async () => {
    const { alice, hub } = await started();
    const census = `JSON.stringify([
      process.getActiveResourcesInfo().filter((kind) => !/Req|Immediate/.test(kind)).sort(),
      [process, process.stdin, process.stdout].map((each) => each.eventNames().flatMap((name) => each.listeners(name)).length),
    ])`;
    hub.write(bundleFiles('census', census));
    await hub.run('install ./census');
    // With IRC up and nothing under way, so that both counts are of the same state.
    const count = async () => {
      await until(async () => /irc:\S+\s+up/.test(await hub.run('status')));
      return [await hub.run('services'), await hub.run('census')];
    };
    const before = await count();
    for (let cycle = 1; cycle <= 200; cycle++) {
      const bundle = cycle % 4 === 0 ? '@chat/broker' : '@chat/irc';
      await hub.run(`stop ${bundle}\nstart ${bundle}`);
      if (cycle % 10 === 0) await count();
    }
    const sorted = ([services, resources]) => [
      services
        .split('\n')
        .map((line) =>
          line
            .split(/[\s,]+/)
            .sort()
            .join(),
        )
        .sort(),
      resources,
    ];
    await until(async () => expect(sorted(await count())).toEqual(sorted(before)));
    await until(async () => expect((await alice.names()).length).toBe(2));
    expect(await hub.end()).toBe(0);
    expect(hub.stderr).toBe('');
  }, 120_000);
});

describe('a bundle written after start-up', () => {
  async function installed() {
    const hub = new HubProcess({ args });
    await hub.run('lb');
    hub.write(bundleFiles('greet', '`first ${old}`'));
    await hub.run('install ./greet');
    expect(await hub.run('greet')).toBe('first 1.0.0');
    return hub;
  }

  test('is installed, updated with all of its files, and uninstalled by number', async () => {
    const hub = await installed();
    hub.write(bundleFiles('greet', '`second ${old}`', { version: '1.1.0' }));
    await hub.run('update greet');
    expect(await hub.run('greet')).toBe('second 1.1.0');
    const line = (await hub.run('lb')).split('\n').find((each) => each.includes('greet'));
    expect(line).toContain('1.1.0');
    await hub.run(`uninstall ${parseInt(line)}`);
    expect(await hub.run('lb')).not.toContain('greet');
    expect(hub.stderr).toBe('');
  });

  test.each([
    ['does not load', bundleFiles('greet', '(('), /greet did not load: .*greet 1.0.0 stays in use/],
    [
      'does not activate',
      bundleFiles('greet', '2', { activate: 'throw new Error("oops");' }),
      /oops. greet 1.0.0 stays/,
    ],
    [
      'wants another API',
      bundleFiles('greet', '2', { api: '^9.0.0' }),
      /wants @chat\/api \^9.0.0, but this hub has 1\.\d+\.\d+/,
    ],
  ])('keeps running if its update %s', async (_, files, message) => {
    const hub = await installed();
    hub.write(files);
    await hub.run('update greet');
    await hub.shows(message);
    expect(await hub.run('greet')).toBe('first 1.0.0');
  });

  test('does not take the hub down with an error that it leaves unhandled', async () => {
    const hub = new HubProcess({ args });
    const activate =
      'setTimeout(() => { throw new Error("thrown"); }); Promise.reject(new Error("rejected"));';
    hub.write(bundleFiles('sloppy', '"alive"', { activate }));
    await hub.run('install sloppy');
    await Promise.all([hub.shows('unhandled: thrown'), hub.shows('unhandled: rejected')]);
    expect(await hub.run('sloppy')).toBe('alive');
    expect(await hub.end()).toBe(0);
  });

  test('an installed package can be uninstalled, installed and updated by name', async () => {
    const hub = new HubProcess({ args });
    await hub.run(
      'uninstall @chat/tinkerforge\ninstall @chat/tinkerforge\nupdate @chat/tinkerforge\nupdate @chat/broker',
    );
    expect(await hub.run('diag tf.lcd')).toContain(
      'tf.lcd waits for TinkerConnection, which tf provides once it has a configuration: create etc/tf.cfg',
    );
    expect(hub.stderr).toBe('');
    await hub.run('install @chat/nothing');
    await hub.shows('"@chat/nothing" is no file, folder or installed package.');
  });
});

test('follows a config file that is a script, as it appears and changes', async () => {
  const hub = new HubProcess({ args });
  await hub.run('lb');
  for (const days of [3, 4]) {
    hub.write({ 'chat.config.cjs': `module.exports = { journal: { maxDays: ${days} } }` });
    await until(async () => expect(await hub.run('config:list')).toMatch(new RegExp(`maxDays\\W+${days}`)));
  }
});
