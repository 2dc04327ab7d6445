// The entry of the scripts' process. It runs them in a worker thread, and so stays free to watch them.
// A thread inside the hub would not do: when one array outgrows a thread's memory, V8 aborts the whole process.
import { Worker } from 'node:worker_threads';
import { killGroup } from './process-group.js';
import { type Launch, type Order, PULSE_MS, type Report, SLOT } from './protocol.js';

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
  const running = (): string | undefined => scripts[read('script') - 1]?.name;
  let hasEnded = false;

  let told = '';
  const tellWhoRuns = (): void => {
    const report: Report = { type: 'running', script: running(), isAnswering: read('isAnswering') === 1 };
    if (JSON.stringify(report) !== told) tell(report);
    told = JSON.stringify(report);
  };
  const tell = (report: Report, then = (): void => undefined): void =>
    void (hasEnded || process.send?.(report, then));
  const end = (problem?: string): void => {
    tellWhoRuns();
    tell({ type: 'ended', problem, hasBegun: read('hasBegun') === 1 }, quit);
    hasEnded = true;
  };
  const blame = (what: string): void => end(`${running() ?? 'Hubot'}: ${what}`);

  const worker = new Worker(new URL('worker/main.js', import.meta.url), {
    workerData: { ...launch, vitals },
    resourceLimits: { maxOldGenerationSizeMb: maxMegabytes },
    // This lets `import.meta.resolve` start from another folder.
    execArgv: ['--experimental-import-meta-resolve', '--disable-warning=MODULE_TYPELESS_PACKAGE_JSON'],
  });
  process.on('message', (order: Order) => worker.postMessage(order));
  worker.on('message', (report: Report) => (report.type === 'ended' ? end(report.problem) : tell(report)));
  worker.on('error', (error: NodeJS.ErrnoException) =>
    blame(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? tooLarge : error.message),
  );
  worker.on('exit', () => end());

  // Ticks are counted instead of reading a clock, so that a pause of the whole machine blames no script.
  let [lastPulse, missed] = [0, 0];
  setInterval(() => {
    const pulse = read('pulse');
    missed = pulse === lastPulse && pulse > 0 ? missed + 1 : 0;
    lastPulse = pulse;
    if (missed * PULSE_MS >= maxBusySeconds * 1000)
      blame(`was busy for ${maxBusySeconds} s without a pause (maxBusySeconds)`);
    // The thread's own limit leaves buffers out.
    if (process.memoryUsage.rss() > (OWN_MEGABYTES + 2 * maxMegabytes) * MIB) blame(tooLarge);
    tellWhoRuns();
  }, PULSE_MS);
}

/** `process.exit` would wait for a thread that is stuck in a system call. */
function quit(): void {
  killGroup(process.pid);
}
