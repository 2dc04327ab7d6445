import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from '@jest/globals';
import { Child, findBinary, HubProcess, ROOT, tempDir } from '@chat/rig';
import { ALICE, HUB, LOBBY, MATRIX_PASSWORD, startFakeMatrix } from '@chat/rig/matrix/fake';
import { until } from '@chat/testkit';
import { startStrictClient } from '../../packages/matrix/test/strict-client.fixture.js';

const PYTHON = '/usr/bin/python3';
const LOOK = 'from importlib.util import find_spec; exit(not (find_spec("nio") and find_spec("olm")))';
const hasNio = findBinary('python3') && spawnSync(PYTHON, ['-c', LOOK]).status === 0;
const KILLS = 15;
const PICTURE = Buffer.from(Array.from({ length: 2048 }, (_, index) => index % 256));
/** The hub is killed at its next request of each kind in turn, just before the server takes that or just after. */
const MOMENTS = [
  '/send/m.room.encrypted/',
  '/sendToDevice/',
  '/sync',
  '/send/m.room.message/',
  '/keys/query',
];

const numbered = (name) => Array.from({ length: KILLS }, (_, round) => `${name} ${round}`);
const linesOf = (texts, name) => texts.flatMap((text) => text.match(new RegExp(`${name} \\d+`, 'g')) ?? []);

(hasNio || process.env.CHAT_REQUIRE_SERVERS ? describe : describe.skip)(
  'with python3-matrix-nio and olm',
  () => {
    test('nio and a strict client talk to the hub in an encrypted room through 15 kills, and nothing is lost', async () => {
      const fake = await startFakeMatrix();
      const plain = fake.networkOf(fake.rooms.create(ALICE, { alias: '#plain:hs.test' }));
      fake.rooms.setState(fake.room, ALICE, 'm.room.encryption', {
        algorithm: 'm.megolm.v1.aes-sha2',
        rotation_period_msgs: 1,
      });
      const alice = await startStrictClient(fake, ALICE);
      const settings = `server=${fake.url}\nuser=hub\npassword=${MATRIX_PASSWORD}\nencrypted=true\nchannel=${LOBBY}, #plain:hs.test\n`;
      let hub = new HubProcess({ files: { 'etc/matrix.cfg': settings } });
      await until(
        async () => expect((await hub.run('status --all')).match(/hs\.test +up/g)).toHaveLength(2),
        30_000,
      );
      const script = join(ROOT, 'packages/matrix/test/encrypted-client.py');
      const bob = new Child(PYTHON, [script, fake.url, MATRIX_PASSWORD, fake.room, tempDir()]);
      await bob.shows('ready', 0, 30_000);
      const isHub = ({ headers }) =>
        fake.api.sessions.get(headers.authorization?.slice('Bearer '.length))?.user === HUB;

      for (let round = 0; round < KILLS; round++) {
        const moment = MOMENTS[round % MOMENTS.length];
        let hasSynced = false;
        const killed = new Promise((resolve) => {
          fake.intercept = async (request) => {
            if (!isHub(request)) return;
            const isDue = request.url.pathname.includes(moment) && (hasSynced || round === 0);
            hasSynced ||= request.url.searchParams.has('since');
            if (!isDue) return;
            fake.intercept = undefined;
            const dead = sleep(round < 10 ? 0 : 20).then(() => hub.kill('SIGKILL'));
            resolve(dead);
            if (round < 5) await dead.then(() => Promise.reject(new Error('never arrived')));
          };
        });
        bob.process.stdin.write(`${round === 7 ? 'picture\n' : ''}bob ${round}\n`);
        await alice.rotate();
        await alice.say(`alice ${round}`);
        if (round === 7)
          await plain.post('', { file: { name: 'hub.png', type: 'image/png', bytes: PICTURE } });
        await plain.post(`plain ${round}`);
        await killed;
        hub = new HubProcess({ dir: hub.dir });
      }

      const texts = () => plain.posts().map(({ text }) => text);
      const seenByBob = () =>
        bob.stdout
          .split('\n')
          .slice(1, -1)
          .map((line) => JSON.parse(line));
      await until(
        () => /plain 14.*\n/.test(bob.stdout) && /bob 14.*alice 14|alice 14.*bob 14/s.test(texts().join()),
        60_000,
      );
      expect([linesOf(texts(), 'bob'), linesOf(texts(), 'alice')]).toEqual([
        numbered('bob'),
        numbered('alice'),
      ]);
      const seenByAlice = await alice.read(HUB);
      for (const seen of [seenByBob(), seenByAlice]) {
        expect(seen.filter(({ body }) => !body)).toEqual([]);
        const bodies = seen.map(({ body }) => body);
        expect(linesOf(bodies, 'plain')).toEqual(numbered('plain'));
      }
      expect(texts().join()).not.toContain('missing');
      expect(plain.posts().flatMap(({ file }) => file?.bytes ?? [])).toEqual([PICTURE]);
      expect(seenByBob().flatMap(({ bytes }) => bytes ?? [])).toEqual([PICTURE.toString('hex')]);
      expect(seenByAlice.flatMap(({ file }) => (file ? [alice.openFile(file)] : []))).toEqual([PICTURE]);
      const own = fake.rooms.stream.filter(
        ({ room_id, sender, state_key }) => room_id === fake.room && sender === HUB && !state_key,
      );
      expect(new Set(own.map(({ type, content }) => `${type} ${content.device_id}`)).size).toBe(1);
    }, 300_000);
  },
);
