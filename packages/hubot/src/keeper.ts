// The entry of the scripts' process. It runs them in a worker thread, and so stays free to watch them.
// A thread inside the hub would not do: when one array outgrows a thread's memory, V8 aborts the whole process.
import { Worker } from 'node:worker_threads';
import { killGroup } from './process-group.js';
import {
  type Fault,
  type KeeperReport,
  type Launch,
  type Order,
  PULSE_MS,
  type Report,
  type Setup,
  SLOT,
  type Suspect,
} from './protocol.js';

const MIB = 1024 * 1024;
/** What Node and Hubot take before any script does. */
const OWN_MEGABYTES = 128;

// A service manager signals this process too. The hub stops it when it is ready to, or by dying.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
process.on('disconnect', quit);
process.once('message', keep);

function keep(launch: Launch): void {
  const { scripts, maxMegabytes, maxBusySeconds } = launch;
  const vitals = new Int32Array(new SharedArrayBuffer(4 * Object.keys(SLOT).length));
  const read = (slot: keyof typeof SLOT): number => Atomics.load(vitals, SLOT[slot]);
  const tooLarge = `the scripts needed more than ${maxMegabytes} MiB of memory (maxMegabytes)`;
  let isLoading = true;
  let hasEnded = false;

  const suspect = (): Suspect => ({
    script: scripts[read('script') - 1]?.name,
    cause: isLoading ? 'loading' : read('isAnswering') ? 'message' : 'itself',
  });
  const faultOf = (what: string): Fault => {
    const who = suspect();
    return { ...who, problem: `${who.script ?? 'Hubot'}: ${what}` };
  };
  const end = (fault: Fault | undefined): void => {
    if (!hasEnded) tell({ type: 'ended', fault, hasBegun: read('hasBegun') === 1 }, quit);
    hasEnded = true;
  };

  const worker = new Worker(new URL('worker/main.js', import.meta.url), {
    workerData: { ...launch, vitals } satisfies Setup,
    resourceLimits: { maxOldGenerationSizeMb: maxMegabytes },
    // This lets `import.meta.resolve` start from another folder.
    execArgv: ['--experimental-import-meta-resolve', '--disable-warning=MODULE_TYPELESS_PACKAGE_JSON'],
  });
  process.on('message', (order: Order) => worker.postMessage(order));
  worker.on('message', (report: Report) => {
    if (report.type === 'ready') isLoading = false;
    if (report.type === 'dying') end({ ...suspect(), problem: report.problem });
    else if (!hasEnded) tell(report);
  });
  worker.on('error', (error: NodeJS.ErrnoException) =>
    end(faultOf(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? tooLarge : error.message)),
  );
  worker.on('exit', () => end(undefined));

  // Ticks are counted instead of reading a clock, so that a pause of the whole machine blames no script.
  let [lastPulse, missed, told] = [0, 0, ''];
  setInterval(() => {
    const pulse = read('pulse');
    missed = pulse === lastPulse && pulse > 0 ? missed + 1 : 0;
    lastPulse = pulse;
    if (missed * PULSE_MS >= maxBusySeconds * 1000)
      end(faultOf(`was busy for ${maxBusySeconds} s without a pause (maxBusySeconds)`));
    // The thread's own limit leaves buffers out.
    if (process.memoryUsage.rss() > (OWN_MEGABYTES + 2 * maxMegabytes) * MIB) end(faultOf(tooLarge));
    const current = suspect();
    if (JSON.stringify(current) !== told) tell({ type: 'suspect', suspect: current });
    told = JSON.stringify(current);
  }, PULSE_MS);
}

function tell(report: Report | KeeperReport, then = (): void => undefined): void {
  process.send?.(report, then);
}

/** `process.exit` would wait for a thread that is stuck in a system call. */
function quit(): void {
  killGroup(process.pid);
}
