import { type ChildProcess, fork } from 'node:child_process';
import { describeError } from '@chat/api';
import { HAS_GROUPS, killGroup } from './process-group.js';
import type { Fault, Heard, KeeperReport, Launch, Order, Report, Suspect } from './protocol.js';

// By way of `dist`, because Node cannot run the TypeScript that tests import this file from.
const ENTRY = new URL('../dist/keeper.js', import.meta.url);
const STOP_MS = 2000;

/** What became of a message. One that is `unheard` has reached no script, so the next process can have it. */
type Outcome = 'handled' | 'unheard' | { readonly problem: string };

/** The hub's side of one process with Hubot and the scripts in it, from its start to its end. */
export class ScriptProcess {
  /** Resolves when the process is gone: to its fault, or to nothing after `stop`. */
  readonly ended: Promise<Fault | undefined>;
  readonly #child: ChildProcess;
  #state: 'loading' | 'ready' | 'stopping' | 'gone' = 'loading';
  #suspect: Suspect = { script: undefined, cause: 'loading' };
  #last: { readonly fault: Fault | undefined; readonly hasBegun: boolean } | undefined;
  #settle: ((outcome: Outcome) => void) | undefined;

  constructor(launch: Launch, onReport: (report: Report) => void) {
    this.#child = fork(ENTRY, {
      execArgv: [],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      detached: HAS_GROUPS,
    });
    this.#child.on('message', (report: Report | KeeperReport) => {
      if (report.type === 'suspect') this.#suspect = report.suspect;
      else if (report.type === 'ended') this.#last = report;
      else this.#take(report, onReport);
    });
    this.ended = new Promise((resolve) => {
      this.#child.on('error', (error) => resolve(this.#end(describeError(error))));
      this.#child.on('close', (code, signal) => {
        // After an abort, the process could not do this itself.
        killGroup(this.#child.pid);
        const hint =
          signal === 'SIGABRT' ? ', as it does when a script needs too much memory (maxMegabytes)' : '';
        resolve(this.#end(`the scripts' process ended with ${signal ?? `status ${String(code)}`}${hint}`));
      });
    });
    this.#send(launch);
  }

  get isReady(): boolean {
    return this.#state === 'ready';
  }

  /** Hands over a message, while `isReady`. Only one at a time, so that a fault has one message to blame. */
  hear(heard: Heard): Promise<Outcome> {
    this.#send({ type: 'hear', heard });
    return new Promise((resolve) => (this.#settle = resolve));
  }

  /** Gives the scripts a moment to finish their message and save the brain, and then ends them. */
  stop(): void {
    if (this.#state === 'stopping' || this.#state === 'gone') return;
    this.#state = 'stopping';
    this.#send({ type: 'stop' });
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), STOP_MS);
    void this.ended.then(() => clearTimeout(timer));
  }

  #send(what: Launch | Order): void {
    // Sending fails only when the process is going, which `close` deals with.
    if (this.#child.connected) this.#child.send(what, () => undefined);
  }

  #take(report: Report, onReport: (report: Report) => void): void {
    if (report.type === 'ready' && this.#state === 'loading') this.#state = 'ready';
    if (report.type === 'handled')
      this.#settle?.(report.problem === undefined ? 'handled' : { problem: report.problem });
    onReport(report);
  }

  #end(how: string): Fault | undefined {
    const unexplained = { ...this.#suspect, problem: `${this.#suspect.script ?? 'Hubot'}: ${how}` };
    const fault = this.#last?.fault ?? (this.#state === 'stopping' ? undefined : unexplained);
    const problem = fault?.problem ?? 'the scripts were stopped before they had finished';
    this.#state = 'gone';
    this.#settle?.(this.#last?.hasBegun === false ? 'unheard' : { problem });
    return fault;
  }
}
