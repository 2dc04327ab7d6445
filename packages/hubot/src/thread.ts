import { Worker } from 'node:worker_threads';
import { describeError, errorCode } from '@chat/api';
import { type Heard, type Order, PULSE_MS, type Report, type Setup, SLOT } from './protocol.js';

// By way of `dist`, because a worker cannot run the TypeScript that tests import this file from.
const ENTRY = new URL('../dist/worker/main.js', import.meta.url);
const STOP_MS = 2000;

/** Why a thread ended without being asked to. */
export interface Fault {
  readonly problem: string;
  /** The script whose code was running. */
  readonly script: string | undefined;
  /** What had set that code off. `itself` is a timer, for one. */
  readonly cause: 'loading' | 'message' | 'itself';
}

/** What became of a message. One that is `unheard` has reached no script, so another thread can have it. */
export type Outcome = 'handled' | 'unheard' | { readonly problem: string };

export interface ThreadOptions extends Omit<Setup, 'vitals'> {
  readonly maxMegabytes: number;
}

/** One worker thread with Hubot and the scripts in it, from its start to its end. */
export class Thread {
  /** Resolves when the thread is gone: to its fault, or to nothing after `stop`. */
  readonly ended: Promise<Fault | undefined>;
  readonly #worker: Worker;
  readonly #vitals = new Int32Array(new SharedArrayBuffer(4 * Object.keys(SLOT).length));
  #state: 'loading' | 'ready' | 'stopping' | 'gone' = 'loading';
  #fault: Fault | undefined;
  #settle: ((outcome: Outcome) => void) | undefined;

  constructor(
    private readonly options: ThreadOptions,
    onReport: (report: Report) => void,
  ) {
    this.#worker = new Worker(ENTRY, {
      workerData: { ...options, vitals: this.#vitals } satisfies Setup,
      resourceLimits: { maxOldGenerationSizeMb: options.maxMegabytes },
      // The first lets `import.meta.resolve` start from another folder.
      execArgv: ['--experimental-import-meta-resolve', '--disable-warning=MODULE_TYPELESS_PACKAGE_JSON'],
    });
    this.#worker.on('message', (report: Report) => {
      if (report.type === 'ready' && this.#state === 'loading') this.#state = 'ready';
      if (report.type === 'dying') this.#blame(() => report.problem);
      if (report.type === 'handled')
        this.#settle?.(report.problem === undefined ? 'handled' : { problem: report.problem });
      onReport(report);
    });
    this.#worker.on('error', (error) =>
      this.#blame((who) =>
        errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY'
          ? `${who}: the scripts needed more than ${options.maxMegabytes} MiB of memory (maxMegabytes)`
          : `${who}: ${describeError(error)}`,
      ),
    );
    const watchdog = this.#watchPulse();
    this.ended = new Promise((resolve) => {
      this.#worker.on('exit', () => {
        clearInterval(watchdog);
        if (this.#state !== 'stopping') this.#blame((who) => `${who}: ended the thread`);
        this.#state = 'gone';
        const problem = this.#fault?.problem ?? 'the scripts were stopped before they had finished';
        this.#settle?.(this.#read('hasBegun') ? { problem } : 'unheard');
        resolve(this.#fault);
      });
    });
  }

  get isReady(): boolean {
    return this.#state === 'ready';
  }

  /** Hands over a message, while `isReady`. Only one at a time, so that a fault has one message to blame. */
  hear(heard: Heard): Promise<Outcome> {
    Atomics.store(this.#vitals, SLOT.hasBegun, 0);
    this.#worker.postMessage({ type: 'hear', heard } satisfies Order);
    return new Promise((resolve) => (this.#settle = resolve));
  }

  /** Gives the thread a moment to finish its message and save the brain, and then ends it. */
  stop(): void {
    if (this.#state === 'stopping' || this.#state === 'gone') return;
    this.#state = 'stopping';
    this.#worker.postMessage({ type: 'stop' } satisfies Order);
    const timer = setTimeout(() => void this.#worker.terminate(), STOP_MS);
    void this.ended.then(() => clearTimeout(timer));
  }

  /** Counts its own ticks instead of reading a clock, so that a pause of the whole process blames no script. */
  #watchPulse(): NodeJS.Timeout {
    const { maxBusySeconds } = this.options;
    let last = 0;
    let missed = 0;
    return setInterval(() => {
      const pulse = this.#read('pulse');
      missed = pulse === last && pulse > 0 ? missed + 1 : 0;
      last = pulse;
      if (missed * PULSE_MS < maxBusySeconds * 1000) return;
      this.#blame((who) => `${who}: was busy for ${maxBusySeconds} s without a pause (maxBusySeconds)`);
      void this.#worker.terminate();
    }, PULSE_MS);
  }

  #blame(word: (who: string) => string): void {
    const script = this.options.scripts[this.#read('script') - 1]?.name;
    const cause = this.#state === 'loading' ? 'loading' : this.#read('isAnswering') ? 'message' : 'itself';
    this.#fault ??= { problem: word(script ?? 'Hubot'), script, cause };
  }

  #read(slot: keyof typeof SLOT): number {
    return Atomics.load(this.#vitals, SLOT[slot]);
  }
}
