import { parseArgs } from 'node:util';
import { cleanUp } from '@chat/rig';
import { soak, type SoakOptions } from './soak.js';
import { type Finding, hasPassed } from './verdict.js';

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
  const progress = (text: string): void => console.error(`${process.uptime().toFixed(1)} s: ${text}`);
  const { accepted, faults, near, far } = await soak({ ...options, progress });
  const row = (name: string, ...values: (string | number)[]): void =>
    console.log([name.padEnd(38), ...values.map((value) => String(value).padEnd(10))].join(' ').trimEnd());
  const some = ({ count, first }: Finding): string =>
    count > 0 ? `${count} (first ${first.join(' ')})` : '0';
  for (const [name, value] of Object.entries({ seed: options.seed, ...faults, accepted })) row(name, value);
  row('', '#near', '#far');
  row('arrived', near.arrived, far.arrived);
  row('duplicates', near.duplicates, far.duplicates);
  row('unconfirmed', near.unconfirmed, far.unconfirmed);
  row('missing, announced', near.missingAnnounced, far.missingAnnounced);
  row('missing, unannounced', some(near.missingUnannounced), some(far.missingUnannounced));
  row('out of order', some(near.outOfOrder), some(far.outOfOrder));
  const isPassed = hasPassed(near) && hasPassed(far);
  const peak = `${Math.round(process.resourceUsage().maxRSS / 1024)} MiB at most in this process`;
  console.log(`${isPassed ? 'PASSED' : 'FAILED'} in ${Math.round(process.uptime())} s, with ${peak}`);
  return isPassed ? 0 : 1;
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
