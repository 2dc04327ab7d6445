import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test } from '@jest/globals';
import { later } from '@chat/rig';
import { until } from '@chat/testkit';
import fc from 'fast-check';
import { type Daemon, type BrickDaemonOptions, startDaemon } from './daemon.js';

// The bytes here are written out from the protocol's description, not made by the simulator's own code.
const B1Q = '98830000';
const DAEMON = '01000000';
const ENUMERATE = '00000000 08 fe 10 00';

async function start(options: BrickDaemonOptions = {}) {
  const daemon = await startDaemon({ ...options, devices: [] });
  later(() => daemon.close());
  daemon.plug('lcd20x4', { uid: 'b1Q' });
  return daemon;
}

async function join(daemon: Daemon) {
  const before = daemon.counts.connections;
  const socket = connect(daemon.port, '127.0.0.1');
  let unread = Buffer.alloc(0);
  socket.on('data', (bytes) => (unread = Buffer.concat([unread, bytes]))).on('error', () => undefined);
  await once(socket, 'connect');
  await until(() => daemon.counts.connections > before);
  return {
    socket,
    send: (hex: string) => socket.write(Buffer.from(hex.replaceAll(' ', ''), 'hex')),
    async read(length: number) {
      await until(() => unread.length >= length);
      const bytes = unread.subarray(0, length);
      unread = unread.subarray(length);
      return bytes.toString('hex');
    },
  };
}

const writeLine = (line: string, text: string, flags = '18') =>
  `${B1Q} 1e 01 ${flags} 00 ${line} ${Buffer.from(text.padEnd(20, '\0'), 'latin1').toString('hex')}`;

test("answers a bundle that sets a detector's sensitivity and asks for motion", async () => {
  const daemon = await startDaemon({ devices: [] });
  later(() => daemon.close());
  daemon.plug('motion2', { uid: 'b1Q' });
  const client = await join(daemon);
  client.send(`${B1Q} 09 02 10 00 50 ${B1Q} 08 03 28 00 ${B1Q} 08 01 38 00`);
  expect(await client.read(18)).toBe(`${B1Q}0903280050${B1Q}0901380000`);
});

test('sends the answer to an enumeration, and other callbacks, to every client', async () => {
  const daemon = await start();
  const clients = [await join(daemon), await join(daemon)];
  clients[0]?.send(ENUMERATE);
  for (const client of clients) {
    expect(await client.read(34)).toMatch(new RegExp(`^${B1Q}22fd0.006231510000000000.{30}d40000$`));
  }
  await daemon.press(1);
  for (const client of clients) expect(await client.read(18)).toBe(`${B1Q}0909080001${B1Q}090a080001`);
});

test('answers a setter only on request, and an unknown UID or a probe never', async () => {
  const client = await join(await start());
  for (const packet of [
    `${B1Q} 08 03 10 00`,
    '99830000 08 ff 28 00',
    '00000000 08 80 30 00',
    `${B1Q} 08 05 f8 00`,
  ]) {
    client.send(packet);
  }
  expect(await client.read(9)).toBe(`${B1Q}0905f80001`);
});

test('reports a bad parameter and an unknown function', async () => {
  const client = await join(await start());
  client.send(`${writeLine('0400', 'x')} ${writeLine('0014', 'x')} ${B1Q} 08 63 18 00`);
  expect(await client.read(24)).toBe(`${B1Q}08011840${B1Q}08011840${B1Q}08631880`);
});

test("writes up to a NUL or the line's end, erases nothing, and starts unlit", async () => {
  const daemon = await start();
  const client = await join(daemon);
  client.send(writeLine('0000', 'abcdef') + writeLine('0001', '\\~\xe1\0z') + writeLine('0112', 'xyz'));
  await client.read(24);
  expect(daemon.screen).toEqual(['a¥→äef', `${' '.repeat(18)}xy`, '', '']);
  expect(daemon.lcds[0]?.isLit).toBe(false);
});

test.each([
  ['a length of 7', `${B1Q} 07 05 18 00`],
  ['a length of 81', `${B1Q} 51 05 18 00`],
  ['function 0', `${B1Q} 08 00 18 00`],
  ['sequence 0', `${B1Q} 08 05 08 00`],
  ['an unneeded secret', `${DAEMON} 08 01 18 00`],
])('hangs up on %s', async (_name, packet) => {
  const { socket, send } = await join(await start());
  send(packet);
  expect(await until(() => socket.closed)).toBe(true);
});

test.each(['right', 'wrong'])('drops requests until a client proves the secret (%s)', async (secret) => {
  const daemon = await start({ secret: 'right' });
  const client = await join(daemon);
  client.send(`${B1Q} 08 03 18 00 ${DAEMON} 08 01 28 00`);
  const nonces = Buffer.from(`${(await client.read(12)).slice(16)}01020304`, 'hex');
  const proof = createHmac('sha1', secret).update(nonces).digest('hex');
  client.send(`${DAEMON} 20 02 38 00 01020304 ${proof} ${B1Q} 08 05 48 00`);
  if (secret === 'right') expect(await client.read(17)).toBe(`${DAEMON}08023800${B1Q}0905480000`);
  else await until(() => client.socket.closed);
  expect(daemon.counts.requests).toBe(secret === 'right' ? 1 : 0);
});

test('serves one client whatever another sends', async () => {
  const daemon = await start();
  const packet = fc
    .tuple(
      fc.integer({ min: 1, max: 25 }),
      fc.constantFrom(0, 1, 2, 4, 5, 9, 21, 22, 24),
      fc.uint8Array({ minLength: 24, maxLength: 24 }),
    )
    .map(([functionId, length, bytes]) => [
      0x98,
      0x83,
      0,
      0,
      8 + length,
      functionId,
      0x18,
      0,
      ...bytes.subarray(0, length),
    ]);
  const model = fc.constantFrom('lcd20x4', 'lcd128x64', 'motion', 'motion2' as const);
  const bystander = await join(daemon);
  const property = fc.asyncProperty(
    model,
    fc.array(packet, { minLength: 100 }),
    fc.uint8Array(),
    async (model, packets, noise) => {
      daemon.plug(model, { uid: 'b1Q', announce: false });
      const { socket } = await join(daemon);
      await once(socket.end(Buffer.from([...packets.flat(), ...noise])), 'close');
      bystander.send(`${B1Q} 08 ff 18 00`);
      expect(await bystander.read(33)).toMatch(`${B1Q}21ff1800`);
      for (const row of daemon.lcds[0]?.rows ?? []) expect(row).toMatch(/^\P{Cc}{20,21}$/u);
    },
  );
  await fc.assert(property, { seed: 4223, numRuns: 30 });
});
