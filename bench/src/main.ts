import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cleanUp } from '@chat/rig';
import { cellsOf, type Figure, isMet, type Scale, tableOf } from './figure.js';

// Node reads these certificates at every start, which would slow the baselines and flatter the ratios.
delete process.env.NODE_EXTRA_CA_CERTS;

/** Each is a file in `parts`, and a section of the table, whose title names its baseline. */
const PARTS: Record<string, string> = {
  relay: 'Beside a bare relay',
  out: 'Out, beside a bare client',
  in: 'In, beside a tenth',
  backlog: 'Mixed backlog, beside plain',
  features: 'All networks, beside a tenth',
  extras: 'With, beside without',
  posts: 'HTTP, beside a bare route',
  jobs: 'Beside a tenth',
  history: '200,000 stored, beside 20,000',
  busy: '99th percentile, beside rest',
  memory: 'Memory and start',
  nats: 'Beside bare JetStream',
};

const { values, positionals } = parseArgs({
  options: { smoke: { type: 'boolean' } },
  allowPositionals: true,
});
const scale: Scale = values.smoke
  ? { rounds: 1, of: (count) => Math.ceil(count / 100) }
  : { rounds: 3, of: (count) => count };
const unknown = positionals.find((name) => !(name in PARTS));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". There are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

async function measure(name: string): Promise<Figure[]> {
  const part = (await import(`./parts/${name}.js`)) as { measure: (scale: Scale) => Promise<Figure[]> };
  return part.measure(scale).finally(cleanUp);
}

/** In one process, a figure would depend on what the parts before it left in V8's heap and compiled code. */
async function measureApart(name: string): Promise<Figure[]> {
  const [began, figures] = [performance.now(), [] as Figure[]];
  const child = fork(fileURLToPath(import.meta.url), [name, ...(values.smoke ? ['--smoke'] : [])]);
  child.on('message', (all: Figure[]) => figures.push(...all));
  const [status] = (await once(child, 'close')) as [number];
  if (status !== 0 || !(values.smoke ?? figures.every(isMet))) process.exitCode = 1;
  console.error(
    `${name} ${status === 0 ? 'took' : 'FAILED after'} ${((performance.now() - began) / 1000).toFixed(0)} s`,
  );
  return figures;
}

const names = Object.keys(PARTS).filter((name) => positionals.length === 0 || positionals.includes(name));
if (process.send) {
  // A check that fails in a listener must not leave servers behind.
  process.once('uncaughtException', (error) => {
    console.error(error);
    void cleanUp().finally(() => process.exit(1));
  });
  process.send(await measure(names.join()), () => process.exit());
} else if (values.smoke) {
  const lane = async (): Promise<void> => {
    for (let name; (name = names.shift());) await measureApart(name);
  };
  await Promise.all([lane(), lane(), lane()]);
} else {
  const rows: string[][] = [];
  for (const name of names) rows.push([`**${PARTS[name]}**`], ...(await measureApart(name)).map(cellsOf));
  const cpu = cpus()[0]?.model ?? 'an unknown CPU';
  console.log(`\nNode ${process.version}, ${availableParallelism()} cores of ${cpu}\n\n${tableOf(rows)}`);
}
