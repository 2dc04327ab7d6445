import { parseArgs } from 'node:util';
import { cleanUp } from '@chat/rig';
import { soak, type SoakOptions } from './soak.js';

const USAGE = 'Usage: pnpm soak [--seed 1] [--messages 100000] [--faults 100]';

function readFlags(): SoakOptions {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    args: process.argv.slice(2).filter((word) => word !== '--'),
    options: { seed: text, messages: text, faults: text },
  });
  const whole = (name: 'seed' | 'messages' | 'faults', fallback: string): number => {
    const value = values[name] ?? fallback;
    if (/^\d{1,7}$/.test(value)) return Number(value);
    throw new Error(`--${name} must be a whole number below 10,000,000, got "${value}".`);
  };
  const flags = {
    seed: whole('seed', '1'),
    messages: whole('messages', '100000'),
    faults: whole('faults', '100'),
  };
  if (flags.messages < 10 * (flags.faults + 1))
    throw new Error('Each fault needs 10 messages, and so does the end.');
  return flags;
}

async function run(options: SoakOptions): Promise<number> {
  const { faults, missing, outOfOrder, ...counts } = await soak({ ...options, progress: console.error });
  const some = (numbers: readonly number[]): string =>
    numbers.length > 0 ? `${numbers.length}, first ${numbers.slice(0, 10).join(' ')}` : '0';
  const report = {
    seed: options.seed,
    ...faults,
    ...counts,
    missing: some(missing),
    'out of order': some(outOfOrder),
  };
  for (const [name, value] of Object.entries(report)) console.log(`${name.padEnd(20)}${value}`);
  const hasPassed = missing.length + outOfOrder.length === 0;
  console.log(`${hasPassed ? 'PASSED' : 'FAILED'} in ${Math.round(process.uptime())} s`);
  return hasPassed ? 0 : 1;
}

for (const signal of ['SIGINT', 'SIGTERM'])
  process.once(signal, () => void cleanUp().then(() => process.exit(1)));
let flags;
try {
  process.exitCode = await run((flags = readFlags()));
} catch (error) {
  console.error(`${(error as Error).message}${flags ? '' : `\n${USAGE}`}`);
  process.exitCode = flags ? 1 : 2;
} finally {
  await cleanUp();
}
