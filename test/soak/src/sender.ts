import { createInterface } from 'node:readline';
import { HubProcess } from '@chat/rig';
import { until } from '@chat/testkit';

/** How many `send` lines are typed ahead of their echo. */
const AHEAD = 100;
export const PATIENCE_MS = 120_000;

export function numberIn(text: string): number | undefined {
  const digits = /\bsoak-(\d+)$/.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/**
 * Types numbered messages into one hub after another. The shell shows a message only once the broker has accepted it,
 * so its echo is the receipt. A number without one is never typed again.
 */
export class Sender {
  readonly accepted: number[] = [];
  hub: HubProcess;
  #goal = 0;
  #typed = 0;
  #unechoed = 0;

  constructor(private readonly dir: string) {
    this.hub = this.#start();
  }

  /** Keeps typing until so many are accepted in all. */
  aimAt(goal: number): void {
    this.#goal = goal;
    for (; this.#unechoed < AHEAD && this.accepted.length + this.#unechoed < goal; this.#unechoed++) {
      this.hub.type(`send soak-${++this.#typed}`);
    }
  }

  async reach(count: number): Promise<void> {
    await until(() => {
      if (this.accepted.length >= count) return;
      throw new Error(
        `${this.accepted.length} of ${count} accepted. The hub said:\n${this.hub.output.slice(-2_000)}`,
      );
    }, PATIENCE_MS);
  }

  /** Runs a shell command between two messages, and throws if it fails. */
  async run(command: string): Promise<void> {
    const from = this.hub.stderr.length;
    await this.hub.run(command, PATIENCE_MS);
    const state = command.startsWith('stop') ? 'stopped' : 'active';
    const list = await this.hub.run('lb', PATIENCE_MS);
    if (list.split('\n').some((line) => line.includes('@chat/irc') && line.toLowerCase().includes(state)))
      return;
    throw new Error(`"${command}" failed: ${this.hub.stderr.slice(from)}`);
  }

  async restart(signal: NodeJS.Signals): Promise<void> {
    const { hub } = this;
    // A hub that does not stop by itself fails the run, rather than hanging it.
    void hub.kill(signal);
    await until(() => !hub.isRunning, PATIENCE_MS);
    this.#unechoed = 0;
    this.hub = this.#start();
    this.aimAt(this.#goal);
  }

  #start(): HubProcess {
    const hub = new HubProcess({ dir: this.dir });
    createInterface({ input: hub.process.stdout }).on('line', (line) => {
      const number = line.includes(' shell: ') ? numberIn(line) : undefined;
      if (number === undefined) return;
      this.accepted.push(number);
      this.#unechoed--;
      this.aimAt(this.#goal);
    });
    return hub;
  }
}
