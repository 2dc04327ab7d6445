import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { Child, findBinary, ROOT } from '@chat/rig';
import { LOBBY, MATRIX_PASSWORD } from '@chat/rig/matrix/fake';
import { until } from '@chat/testkit';
import { start } from '../test/matrix.fixture.js';

const PYTHON = '/usr/bin/python3';
const LOOK = 'import importlib.util, sys; sys.exit(not importlib.util.find_spec("nio"))';
const hasNio = findBinary('python3') && spawnSync(PYTHON, ['-c', LOOK]).status === 0;

(hasNio || process.env.CHAT_REQUIRE_SERVERS ? describe : describe.skip)('with python3-matrix-nio', () => {
  test('the hub and another client understand each other through the fake', async () => {
    const { fake, hub, inbox, posted } = await start();
    const script = join(ROOT, 'packages/matrix/test/second-client.py');
    const bob = new Child(PYTHON, [script, fake.url, MATRIX_PASSWORD, LOBBY]);
    await until(() => expect([bob.stderr, inbox.length]).toEqual([expect.any(String), 3]));
    const [first, edit, note] = inbox;
    expect([first, edit, note]).toMatchObject([
      { sender: 'bob', message: 'teh' },
      { message: 'the', replaces: first.id },
      { attachments: [{ name: 'note.txt', size: 5 }] },
    ]);

    const { id } = await hub.send('answr', { replyTo: first.id });
    await hub.send('answer', { replaces: id });
    await hub.send('', { attachments: note.attachments });
    const oops = await hub.send('oops');
    await posted(['<tester> answer', '<tester> note.txt', '<tester> oops']);
    await hub.send('', { deletes: oops.id });
    expect([await bob.exited, bob.stderr]).toEqual([0, '']);
    const { first: event_id, past, seen } = JSON.parse(bob.stdout);
    expect([past, ...seen.slice(0, 3), seen.at(-1)]).toMatchObject([
      ['teh'],
      { kind: 'RoomMessageText', body: '<tester> answr', 'm.relates_to': { 'm.in_reply_to': { event_id } } },
      { kind: 'RoomMessageText', 'm.new_content': { body: '<tester> answer' } },
      { kind: 'RoomMessageFile', filename: 'note.txt' },
      { kind: 'RedactionEvent' },
    ]);
    await until(() => inbox.some(({ deletes }) => deletes === note.id));
  });
});
