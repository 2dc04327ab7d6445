import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cleanUp } from '@chat/rig';
import { type Figure, isMet, row, type Scale } from './figure.js';

// Node reads these certificates at every start, which would slow the baseline and flatter the ratio.
delete process.env.NODE_EXTRA_CA_CERTS;

type Load = () => Promise<{ measure: (scale: Scale) => Promise<Figure[]> }>;

const BENCHMARKS: Record<string, Load> = {
  relay: () => import('./relay.js'),
  xmpp: () => import('./xmpp.js'),
  busy: () => import('./busy.js'),
  rooms: () => import('./rooms.js'),
  broadcast: () => import('./broadcast.js'),
  components: () => import('./components.js'),
  start: () => import('./start.js'),
  idle: () => import('./idle.js'),
  memory: () => import('./memory.js'),
  nats: () => import('./nats.js'),
};

const { values, positionals } = parseArgs({
  options: { smoke: { type: 'boolean' }, 'rows-only': { type: 'boolean' } },
  allowPositionals: true,
});
const scale: Scale = values.smoke
  ? { rounds: 1, of: (count) => Math.ceil(count / 100) }
  : { rounds: 5, of: (count) => count };
const unknown = positionals.find((name) => !(name in BENCHMARKS));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". There are: ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}

async function run(load: Load): Promise<void> {
  try {
    const figures = await (await load()).measure(scale);
    for (const figure of figures) console.log(values.smoke ? `Ran: ${figure.work}` : row(figure));
    if (!values.smoke && !figures.every(isMet)) process.exitCode = 1;
  } finally {
    await cleanUp();
  }
}

/** In one process, a figure would depend on what the benchmarks before it left in V8's heap and compiled code. */
function runApart(name: string): void {
  const args = [...process.execArgv, fileURLToPath(import.meta.url), '--rows-only', name];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}

const chosen = Object.entries(BENCHMARKS).filter(
  ([name]) => positionals.length === 0 || positionals.includes(name),
);
if (values.smoke ?? values['rows-only']) {
  for (const [, load] of chosen) await run(load);
} else {
  const cpu = cpus()[0]?.model ?? 'an unknown CPU';
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpu}\n`);
  console.log('| Work | Hub | Baseline | Ratio | Target |\n|-|-|-|-|-|');
  for (const [name] of chosen) runApart(name);
}
