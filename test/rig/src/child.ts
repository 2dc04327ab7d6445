import {
  type ChildProcessWithoutNullStreams,
  spawn,
  type SpawnOptionsWithoutStdio,
} from 'node:child_process';
import { until } from '@chat/testkit';
import { later } from './clean-up.js';

const KEPT_OUTPUT = 4 * 1024 * 1024;

/** A process that the rig started, and will end. */
export class Child {
  readonly process: ChildProcessWithoutNullStreams;
  /** The newest 4 MiB of each stream, and of both as they came. */
  stdout = '';
  stderr = '';
  output = '';
  /** Resolves to the exit status, or the name of the signal. */
  readonly exited: Promise<number | string>;
  isRunning = true;

  constructor(command: string, args: readonly string[], options: SpawnOptionsWithoutStdio = {}) {
    this.process = spawn(command, args, options);
    this.process.stdin.on('error', () => undefined);
    for (const stream of ['stdout', 'stderr'] as const) {
      this.process[stream].setEncoding('utf8').on('data', (text: string) => {
        this[stream] = (this[stream] + text).slice(-KEPT_OUTPUT);
        this.output = (this.output + text).slice(-KEPT_OUTPUT);
      });
    }
    this.exited = new Promise((resolve, reject) => {
      this.process.once('error', reject);
      this.process.once('close', (status, signal) => {
        this.isRunning = false;
        resolve(status ?? signal ?? 'unknown');
      });
    });
    later(() => this.kill('SIGKILL'));
  }

  kill(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | string> {
    if (this.isRunning) this.process.kill(signal);
    return this.exited;
  }

  /** Waits for text in the output, from the offset `from` on. */
  shows(wanted: string | RegExp, from = 0, timeoutMs?: number): Promise<string> {
    return until(() => {
      const text = this.output.slice(from);
      if (typeof wanted === 'string' ? text.includes(wanted) : wanted.test(text)) return text;
      throw new Error(`${String(wanted)} is not in the output:\n${text.slice(-4_000)}`);
    }, timeoutMs);
  }
}
