import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Child, ROOT } from '@chat/rig';
import { startFakeSlack } from '@chat/rig/slack/fake';

/** Prints its state, closes when its input ends, and then lists what is still open. */
const PROGRAM = `
  const { connectSlack } = await import('@chat/slack');
  const channel = await connectSlack(JSON.parse(process.argv[1]), () => {});
  channel.endpoints[0].health.watch(({ state }) => console.log('is', state));
  for await (const _ of process.stdin);
  await channel.close();
  await new Promise(setImmediate);
  console.log('timers:', process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length);
`;

test.each(['up', 'down'])(
  'a program ends by itself once it has closed a channel that is %s',
  async (state) => {
    const fake = await startFakeSlack();
    const args = ['--input-type=module', '-e', PROGRAM, JSON.stringify(fake.settings)];
    const program = new Child(process.execPath, args, { cwd: join(ROOT, 'packages/slack') });
    await program.shows('is up');
    if (state === 'down') await fake.goAway();
    await program.shows(`is ${state}`);
    program.process.stdin.end();
    expect(await program.exited).toBe(0);
    expect([program.stdout.split('\n').at(-2), program.stderr]).toEqual(['timers: 0', '']);
  },
);
