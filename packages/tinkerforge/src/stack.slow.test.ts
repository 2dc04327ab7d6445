import { describe, expect, test } from '@jest/globals';
import { ChatBroker, defineService } from '@chat/api';
import { freePort } from '@chat/rig';
import { until } from '@chat/testkit';
import fc from 'fast-check';
import {
  connected,
  enumerated,
  hubFor,
  QUICK,
  reaches,
  shows,
  simulator,
  statusOf,
} from '../test/hub.fixture.js';

const down = (reason: string) => ({ state: 'down', reason: expect.stringContaining(reason) });

describe('the daemon', () => {
  test('starts late: one warning, nobody waits, and the messages are kept', async () => {
    const port = await freePort();
    const hub = await hubFor({ settings: { host: '127.0.0.1', port } });
    await hub.send('early');
    await reaches(hub, 'lcd', { ...down('ECONNREFUSED'), waiting: 1 });
    await reaches(hub, 'sensor', down('ECONNREFUSED'));
    expect(await hub.get(ChatBroker).drain({ timeoutMs: 5_000 })).toBe(true);
    await until(() => hub.log.filter(({ text }) => text.startsWith('No connection')).length >= 2);

    const daemon = await simulator({ port });
    await reaches(hub, 'lcd', { state: 'up', delivered: 1 });
    expect(daemon.screen[2]).toBe('early');
    expect(hub.warnings()).toEqual([expect.stringContaining(`Brick Daemon 127.0.0.1:${port}`)]);
  });

  test('restarts: the hub authenticates again, sets up and redraws', async () => {
    const { daemon, hub } = await connected({ tf: { secret: 's3cret' } }, { secret: 's3cret' });
    await hub.send('before');
    await shows(daemon, 'before');
    await daemon.close();
    daemon.plug('lcd20x4');
    await daemon.open();
    await shows(daemon, 'before');
    expect(daemon.lcds[0]?.isLit).toBe(true);
    daemon.motion();
    await shows(daemon, 'Motion detected');
    expect(JSON.stringify(hub.log)).not.toContain('s3cret');
  });

  test('keeps hanging up: the hub pauses between attempts', async () => {
    const daemon = await simulator();
    const hub = await hubFor(daemon, { tf: { secret: 'unneeded' } });
    const failures = () => hub.log.filter(({ text }) => text.startsWith('No connection'));
    await until(() => failures().length >= 3);
    const [first, , third] = failures();
    expect(Number(third?.time) - Number(first?.time)).toBeGreaterThan(1_000);
    expect(daemon.counts.connections).toBeLessThanOrEqual(failures().length + 1);
    expect(hub.warnings()).toEqual([expect.stringContaining('remove it if the daemon has none')]);
  });

  test('goes silent: the hub notices without any message, and does not blame a cable', async () => {
    const { daemon, hub } = await connected({ tf: QUICK });
    await enumerated(hub);
    daemon.isSilent = true;
    await reaches(hub, 'lcd', down('stopped answering'));
    expect(hub.warnings()).toEqual([expect.stringContaining('its devices have stopped answering')]);
    await hub.send('meanwhile');
    daemon.isSilent = false;
    await shows(daemon, 'meanwhile');
  });

  test('is silent from the start: the hub does not blame the secret', async () => {
    const daemon = await simulator({ secret: 'right' });
    daemon.isSilent = true;
    await reaches(
      await hubFor(daemon, { tf: { ...QUICK, secret: 'right' } }),
      'lcd',
      down('does not answer'),
    );
  });

  test.each([
    ['a wrong secret', { secret: 'wrong' }, 'did not accept the secret'],
    ['no secret', {}, 'set secret if the daemon has one'],
  ])('gets %s: the hub says so', async (_name, tf, reason) => {
    const daemon = await simulator({ secret: 'right' });
    const hub = await hubFor(daemon, { tf });
    await reaches(hub, 'lcd', down(reason));
    await until(() => expect(hub.warnings()).toEqual([expect.stringContaining(reason)]));
    expect(daemon.counts.requests).toBe(0);
  });

  test('accepts the secret and has no device: the hub does not ask for a secret', async () => {
    const daemon = await simulator({ secret: 'right', devices: [] });
    const hub = await hubFor(daemon, { tf: { ...QUICK, secret: 'right' } });
    await reaches(hub, 'lcd', down('Plug one in, or check its cable'));
    expect(statusOf(hub, 'lcd')?.reason).not.toContain('secret');
  });

  test('lists only devices of other kinds: the hub does not ask for a secret', async () => {
    const daemon = await simulator({ devices: ['motion'] });
    Object.assign(daemon.devices[0] ?? {}, { identifier: 13 });
    await reaches(await hubFor(daemon, { tf: QUICK }), 'lcd', down('Plug one in, or check its cable'));
  });

  test('has no devices yet: the hub finds one that comes', async () => {
    const daemon = await simulator({ devices: [] });
    const hub = await hubFor(daemon, { tf: QUICK });
    await hub.send('waiting');
    await reaches(hub, 'lcd', down('lists no LCD or motion detector'));
    daemon.plug('lcd128x64');
    await shows(daemon, 'waiting');
  });

  test.each([
    ['a length of 0', [1, 2, 3, 4, 0, 1, 0, 0]],
    ['a length of 4', [1, 2, 3, 4, 4, 1, 0, 0]],
    ['another protocol', [...Buffer.from('SSH-2.0-OpenSSH_9.2\r\n'.repeat(9))]],
  ])('sends %s: that costs the connection only', async (_name, bytes) => {
    const { daemon, hub } = await connected();
    daemon.sendRaw(Uint8Array.from(bytes));
    await until(() =>
      expect(hub.warnings()).toEqual([expect.stringContaining('not the Tinkerforge protocol')]),
    );
    await hub.send('after');
    await shows(daemon, 'after');
  });

  test('lists too many devices: the hub names the limit, and starts afresh', async () => {
    const { daemon, hub } = await connected();
    const uids = [...'abcdefgh'].flatMap((first) => [...'abcdefgh'].map((second) => first + second));
    for (const uid of uids) daemon.plug('motion', { uid });
    await until(() => expect(hub.warnings()).toEqual([expect.stringContaining('more than 64')]));
    for (const uid of uids) daemon.unplug('motion', { uid });
    await hub.send('after');
    await shows(daemon, 'after');
  });

  test('dies in the middle of a packet: the next connection starts clean', async () => {
    const { daemon, hub } = await connected();
    daemon.sendRaw(Uint8Array.of(1, 2, 3, 4, 34, 253));
    await daemon.quiet();
    daemon.cut();
    await hub.send('after');
    await shows(daemon, 'after');
    expect(daemon.counts.connections).toBe(2);
  });
});

describe('a device', () => {
  test('that is replugged is set up again and redrawn, on the same connection', async () => {
    const { daemon, hub } = await connected();
    await hub.send('one ~');
    await shows(daemon, 'one ~');
    for (const model of ['lcd20x4', 'motion2'] as const) daemon.plug(model);
    await shows(daemon, 'one ~');
    expect(daemon.lcds[0]?.isLit).toBe(true);
    daemon.motion();
    await shows(daemon, 'Motion detected');
    await daemon.press(0);
    await shows(daemon, 'one ~');
    expect([daemon.counts.connections, hub.warnings()]).toEqual([1, []]);
  });

  test.each([true, false])(
    'that leaves (announced: %s) gets no message counted, and hurts no other',
    async (announce) => {
      const { daemon, hub } = await connected({ tf: QUICK });
      await enumerated(hub);
      const inbox = hub.listen();
      daemon.unplug('lcd20x4', { announce });
      await hub.send('kept');
      await until(() =>
        expect(hub.warnings()).toEqual([expect.stringContaining('no longer reaches LCD 20x4 Lcd')]),
      );
      expect(statusOf(hub, 'lcd')).toMatchObject({ ...down('has no LCD'), delivered: 0, waiting: 1 });
      daemon.motion();
      await until(() => inbox.length === 2);

      daemon.plug('lcd20x4', { announce });
      await reaches(hub, 'lcd', { state: 'up', delivered: 2 });
      expect([daemon.screen[2], daemon.counts.connections]).toEqual(['Motion detected', 1]);
    },
  );

  test.each([1, 2])('that loses %i replies is drawn again', async (lost) => {
    const { daemon, hub } = await connected({ tf: QUICK }, { devices: ['lcd20x4'] });
    await enumerated(hub);
    daemon.repliesToLose = lost;
    for (let count = 1; count <= 40; count++) await hub.send(`number ${count}`);
    await reaches(hub, 'lcd', { delivered: 40 });
    expect([daemon.screen[2], daemon.repliesToLose]).toEqual(['number 40', 0]);
  });

  test('of another model under the same UID is used as what it is', async () => {
    const { daemon, hub } = await connected({}, { devices: ['lcd20x4'] });
    daemon.plug('lcd128x64', { uid: 'Lcd' });
    await hub.send('É');
    await shows(daemon, 'É', '', '', '');
  });

  test('whose handler throws costs one line in the log', async () => {
    const { daemon, hub } = await connected({}, { devices: ['motion2'] });
    hub.get(defineService('TinkerConnection')).events.on('input', () => {
      throw new Error('oops');
    });
    const inbox = hub.listen();
    for (const count of [1, 2]) {
      daemon.motion();
      await until(() => inbox.length === count && hub.warnings().length === count);
    }
    expect([hub.warnings()[0], daemon.counts.connections]).toEqual([expect.stringContaining('oops'), 1]);
  });
});

test('whatever well-framed packets arrive, the display shows the next message', async () => {
  const { daemon, hub } = await connected({ tf: QUICK });
  // The UIDs are the broadcast, the daemon, Lcd and Mo2; the functions include all that the channel knows.
  const header = fc.tuple(
    fc.constantFrom(0, 1, 148_666, 152_657, 0xffff_ffff),
    fc.oneof(fc.constantFrom(1, 2, 6, 9, 10, 25, 253, 255), fc.nat(255)),
    fc.oneof(fc.constant(0), fc.nat(0xffff)),
  );
  const identity = fc
    .tuple(
      fc.oneof(fc.constantFrom('Lcd', 'Mo2', '', '1', '2', 'l0', 'zzzzzzzz'), fc.string({ maxLength: 8 })),
      fc.constantFrom(13, 233, 292),
      fc.nat(3),
    )
    .map(([uid, identifier, type]) => [
      ...Buffer.from(uid.padEnd(23, '\0')),
      identifier & 255,
      identifier >> 8,
      type,
    ]);
  const packet = fc
    .tuple(
      header,
      fc.oneof(identity, fc.array(fc.nat(255), { maxLength: 72 }), fc.array(fc.nat(3), { maxLength: 1 })),
    )
    .map(([[uid, functionId, flags], payload]) => {
      const bytes = Buffer.from([
        0,
        0,
        0,
        0,
        8 + payload.length,
        functionId,
        flags & 255,
        flags >> 8,
        ...payload,
      ]);
      bytes.writeUInt32LE(uid);
      return bytes;
    });
  let round = 0;
  const property = fc.asyncProperty(fc.array(packet, { minLength: 100, maxLength: 200 }), async (packets) => {
    daemon.sendRaw(Buffer.concat(packets));
    // Rubbish can pass for news of a device, or for a button. The truth follows it.
    daemon.plug('lcd20x4');
    await daemon.quiet();
    await hub.send(`round ${++round}`);
    await daemon.press(2);
    await shows(daemon, `round ${round}`);
  });
  await fc.assert(property, { seed: 4223, numRuns: 15, endOnFailure: true });
  expect(daemon.counts.connections).toBe(1);
});

test('whatever bytes arrive, the display shows the next message', async () => {
  const samples = fc.sample(fc.uint8Array({ minLength: 1, maxLength: 300, size: 'max' }), {
    seed: 4223,
    numRuns: 20,
  });
  await Promise.all(
    samples.map(async (bytes) => {
      const { daemon, hub } = await connected({ tf: QUICK });
      daemon.sendRaw(bytes);
      await hub.send('after');
      await reaches(hub, 'lcd', { delivered: 1 });
      expect(daemon.screen[2]).toBe('after');
    }),
  );
});
