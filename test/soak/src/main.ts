import { parseArgs } from 'node:util';
import { cleanUp } from '@chat/rig';
import { soakNetworks } from './networks.js';
import { soak, type SoakOptions } from './soak.js';
import { type Finding, hasPassed } from './verdict.js';

const USAGE = 'Usage: pnpm soak [--networks] [--seed 1] [--messages 100000] [--faults 100]';

function readFlags(): SoakOptions & { networks: boolean } {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    args: process.argv.slice(2).filter((word) => word !== '--'),
    options: { seed: text, messages: text, faults: text, networks: { type: 'boolean', default: false } },
  });
  const whole = (name: 'seed' | 'messages' | 'faults', fallback: string): number => {
    const value = values[name] ?? fallback;
    if (/^\d{1,7}$/.test(value)) return Number(value);
    throw new Error(`--${name} must be a whole number below 10,000,000, got "${value}".`);
  };
  const { networks } = values;
  const flags = {
    networks,
    seed: whole('seed', '1'),
    messages: whole('messages', networks ? '1500' : '100000'),
    faults: whole('faults', networks ? '25' : '100'),
  };
  if (flags.messages < 10 * (flags.faults + 1))
    throw new Error('Each fault needs 10 messages, and so does the end.');
  if (networks && flags.faults === 0) throw new Error('--networks needs at least one fault.');
  return flags;
}

const progress = (text: string): void => console.error(`${process.uptime().toFixed(1)} s: ${text}`);
const row = (name: string, ...values: (string | number)[]): void =>
  console.log([name.padEnd(38), ...values.map((value) => String(value).padEnd(10))].join(' ').trimEnd());

async function runNetworks(options: SoakOptions): Promise<number> {
  const { faults, verdicts } = await soakNetworks({ ...options, progress });
  for (const [name, value] of Object.entries({ seed: options.seed, ...faults })) row(name, value);
  const all = Object.values(verdicts);
  row('', ...Object.keys(verdicts));
  for (const count of ['arrived', 'duplicates', 'missing'] as const)
    row(count, ...all.map((verdict) => verdict[count]));
  row('out of order', ...all.map(({ outOfOrder }) => outOfOrder));
  const isPassed = all.every(({ missing, outOfOrder }) => missing + outOfOrder === 0);
  console.log(`${isPassed ? 'PASSED' : 'FAILED'} in ${Math.round(process.uptime())} s`);
  return isPassed ? 0 : 1;
}

async function run(options: SoakOptions): Promise<number> {
  const { accepted, faults, near, far } = await soak({ ...options, progress });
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
  flags = readFlags();
  process.exitCode = await (flags.networks ? runNetworks(flags) : run(flags));
} catch (error) {
  console.error(`${(error as Error).message}${flags ? '' : `\n${USAGE}`}`);
  process.exitCode = flags ? 1 : 2;
} finally {
  await cleanUp();
}
