import { fork } from 'node:child_process';
import { once } from 'node:events';
import { describeError } from '@chat/api';
import { HAS_GROUPS, killGroup } from './process-group.js';
import type { Heard, Launch, Order, Report } from './protocol.js';

// By way of `dist`, because Node cannot run the TypeScript that tests import this file from.
const ENTRY = new URL('../dist/keeper.js', import.meta.url);
const STOP_MS = 2000;

/** Why the scripts ended without being asked to, whose code was running, and what had set it off. `itself` is a timer, for one. */
export interface Fault {
  readonly problem: string;
  readonly script: string | undefined;
  readonly cause: 'loading' | 'message' | 'itself';
}

/** What became of a message. One that is `unheard` has reached no script, so the next process can have it. */
type Outcome = 'handled' | 'unheard' | { readonly problem: string };

/** The hub's side of one process with Hubot and the scripts in it, from its start to its end. */
export class ScriptProcess {
  /** Resolves when the process is gone: to its fault, or to nothing after `stop`. */
  readonly ended: Promise<Fault | undefined>;
  readonly #child = fork(ENTRY, {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    detached: HAS_GROUPS,
  });
  /** The newest report of each type. */
  readonly #last: { [R in Report as R['type']]?: R } = {};
  #isStopped = false;
  #settle: ((outcome: Outcome) => void) | undefined;

  constructor(launch: Launch, onReport: (report: Report) => void) {
    this.#child.on('message', (report: Report) => {
      Object.assign(this.#last, { [report.type]: report });
      if (report.type === 'handled') this.#settle?.(report.problem ? { problem: report.problem } : 'handled');
      onReport(report);
    });
    this.ended = once(this.#child, 'close')
      .then(describeExit, describeError)
      .then((how) => this.#end(how));
    this.#send(launch);
  }

  get isReady(): boolean {
    return this.#last.ready !== undefined && !this.#isStopped;
  }

  /** Hands over a message, while `isReady`. Only one at a time, so that a fault has one message to blame. */
  hear(heard: Heard): Promise<Outcome> {
    this.#send(heard);
    return new Promise((resolve) => (this.#settle = resolve));
  }

  /** Gives the scripts a moment to finish their message and save the brain, and then ends them. */
  stop(): void {
    this.#isStopped = true;
    this.#send('stop');
    setTimeout(() => this.#child.kill('SIGKILL'), STOP_MS).unref();
  }

  #send(what: Launch | Order): void {
    // Sending fails only when the process is going, which `close` deals with.
    if (this.#child.connected) this.#child.send(what, () => undefined);
  }

  #end(how: string): Fault | undefined {
    // After an abort, the process could not do this itself.
    killGroup(this.#child.pid);
    const { ready, running: { script, isAnswering } = {}, ended } = this.#last;
    const problem = ended?.problem ?? (this.#isStopped ? undefined : `${script ?? 'Hubot'}: ${how}`);
    this.#isStopped = true;
    const unfinished = { problem: problem ?? 'the scripts were stopped before they had finished' };
    this.#settle?.(ended?.hasBegun === false ? 'unheard' : unfinished);
    return problem
      ? { problem, script, cause: !ready ? 'loading' : isAnswering ? 'message' : 'itself' }
      : undefined;
  }
}

function describeExit([code, signal]: (number | string | null)[]): string {
  const hint = signal === 'SIGABRT' ? ', as it does when a script needs too much memory (maxMegabytes)' : '';
  return `the scripts' process ended with ${signal ?? `status ${String(code)}`}${hint}`;
}
