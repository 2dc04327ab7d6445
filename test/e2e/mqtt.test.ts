import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import {
  Child,
  codeBlocks,
  describeWith,
  HubProcess,
  IrcClient,
  ROOT,
  startMosquitto,
  startNgircd,
} from '@chat/rig';
import { until } from '@chat/testkit';
import { connectDevice } from '../../packages/mqtt/test/device.fixture.js';

/** The README's example, aimed at the test's own server. */
function example(language: string, port: number): string {
  const [code] = codeBlocks('packages/mqtt/README.md', language);
  expect(code).toMatch(/localhost[^]*1883/);
  return code.replace('localhost', '127.0.0.1').replace('1883', String(port));
}

describeWith(['mosquitto', 'ngircd'], 'a hub with MQTT and IRC', () => {
  test('a door sensor reaches IRC, also with what it said while the hub was dead, and IRC reaches a display', async () => {
    const [mosquitto, ngircd] = [await startMosquitto(), await startNgircd()];
    const alice = await IrcClient.join(ngircd.port);
    const device = await connectDevice(mosquitto.port);
    const hub = new HubProcess({
      files: {
        'etc/mqtt.cfg': example('properties', mosquitto.port),
        'etc/connector.irc.cfg': `server=127.0.0.1\nport=${ngircd.port}\nfloodDelay=0`,
      },
    });
    await alice.meets();
    alice.say('Anybody home?');
    await until(() => expect(device.heard()).toEqual(['home/display Anybody home?']));
    await device.say('home/front/door', 'open');
    await until(() => expect(alice.texts()).toEqual(['<home/front/door> open']));

    await hub.kill('SIGKILL');
    await alice.sees(/^:osgichat!\S+ QUIT/);
    await device.say('home/front/door', 'closed');
    const next = new HubProcess({ dir: hub.dir });
    // The kill may have come before an acknowledgement, which repeats that message.
    await until(() =>
      expect([...new Set(alice.texts())]).toEqual(['<home/front/door> open', '<home/front/door> closed']),
    );
    expect(await next.end()).toBe(0);
  });
});

describeWith(['mosquitto', 'ngircd'], "the README's door sensor", () => {
  test('says on IRC, once, that the space is open, and after a restart only what has changed', async () => {
    const [mosquitto, ngircd] = [await startMosquitto(), await startNgircd()];
    const settings = codeBlocks('packages/mqtt/README.md', 'properties').find((block) =>
      block.includes('onChange'),
    );
    expect(settings.trim().split('\n')).toHaveLength(5);
    const alice = await IrcClient.join(ngircd.port);
    const device = await connectDevice(mosquitto.port);
    // With QoS 0, as Zigbee2MQTT sends it, the server keeps nothing for an absent hub but the retained value.
    const report = (contact: boolean, battery: number) =>
      device.say('zigbee2mqtt/door', JSON.stringify({ battery, contact, linkquality: 120 }), {
        qos: 0,
        retain: true,
      });
    const files = {
      'etc/mqtt.cfg': settings.replace('localhost', `127.0.0.1:${mosquitto.port}`),
      'etc/connector.irc.cfg': `server=127.0.0.1\nport=${ngircd.port}\nfloodDelay=0`,
    };
    const [open, closed] = ['open', 'closed'].map((state) => `<zigbee2mqtt/door> The space is ${state}`);

    const first = new HubProcess({ files });
    await until(async () => /zigbee2mqtt\/door +up/.test(await first.run('status')));
    for (const battery of [97, 96, 95]) await report(false, battery);
    await until(() => expect(alice.texts()).toEqual([open]));
    expect(await first.end()).toBe(0);

    const second = new HubProcess({ dir: first.dir });
    await until(async () => /zigbee2mqtt\/door +up/.test(await second.run('status')));
    await second.run('send nothing new');
    await until(() => expect(alice.texts()).toEqual([open, '<shell> nothing new']));
    expect(await second.end()).toBe(0);

    await report(true, 94);
    const third = new HubProcess({ dir: first.dir });
    await until(() => expect(alice.texts()).toEqual([open, '<shell> nothing new', closed]));
    expect([await third.end(), third.stderr]).toEqual([0, '']);
  });
});

describeWith(['mosquitto'], 'MQTT in a plain Node app', () => {
  test("the README's example relays both ways, and exits at the end of its input", async () => {
    const { port } = await startMosquitto();
    const device = await connectDevice(port);
    const cwd = join(ROOT, 'apps/all-in-one');
    const app = new Child(process.execPath, ['--input-type=module', '-e', example('js', port)], { cwd });
    app.process.stdin.write('hello\n');
    await until(() => expect(device.heard()).toEqual(['home/display me: hello']));
    await device.say('home/bell', 'ding');
    await app.shows('ding');
    app.process.stdin.end();
    expect([await app.exited, app.stderr]).toEqual([0, '']);
    expect(app.stdout).toContain('{"sender":"home/bell","message":"ding"}\n');
  });
});
