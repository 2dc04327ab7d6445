import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { type Child, HubProcess } from '@chat/rig';
import { eventually, PATIENCE_MS } from './patience.js';
import { NumberSet } from './verdict.js';

const BUNDLE = fileURLToPath(new URL('../numbers', import.meta.url));
/** How many messages are asked for in one line, and how many ahead of their echo. */
const AT_ONCE = 50;
const AHEAD = 200;
const ASK_EVERY_MS = 100;

export function numberIn(text: string): number | undefined {
  const digits = /\bsoak-(\d+)$/.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/**
 * Has one hub after another send numbered messages. The shell shows a message only once the broker has accepted it,
 * so its echo is the receipt. A number without one is never used again.
 */
export class Sender {
  readonly accepted = new NumberSet();
  hub: HubProcess;
  #goal = 0;
  #typed = 0;
  #unechoed = 0;

  constructor(readonly dir: string) {
    this.hub = this.#start();
  }

  /** Keeps typing until so many are accepted in all. */
  aimAt(goal: number): void {
    this.#goal = goal;
    while (this.#unechoed + AT_ONCE <= AHEAD) {
      const count = Math.min(AT_ONCE, goal - this.accepted.size - this.#unechoed);
      if (count <= 0) return;
      this.hub.type(`numbers ${this.#typed + 1} ${this.#typed + count}`);
      this.#typed += count;
      this.#unechoed += count;
    }
  }

  /** Waits until so many are accepted in all. */
  async reach(count: number): Promise<void> {
    this.aimAt(Math.max(this.#goal, count));
    await eventually(
      () => this.accepted.size >= count,
      () => `${this.accepted.size} of ${count} accepted. The hub said:\n${this.hub.output.slice(-2_000)}`,
    );
  }

  /** Runs a shell command on the IRC bundle between two messages, and throws if it fails. */
  async run(command: string): Promise<void> {
    const from = this.hub.stderr.length;
    await this.hub.run(command, PATIENCE_MS);
    const state = command.startsWith('stop') ? 'stopped' : 'active';
    const list = await this.hub.run('lb', PATIENCE_MS);
    if (list.split('\n').some((line) => line.includes('@chat/irc') && line.toLowerCase().includes(state)))
      return;
    throw new Error(`"${command}" failed: ${this.hub.stderr.slice(from)}`);
  }

  /** Waits until a node's link is up, and NATS has confirmed all that it has accepted. */
  async published(node = 'near'): Promise<void> {
    const isIdle = new RegExp(`^${node}\\b.*\\n(?: .*\\n)*? +nats:chat +up$`, 'm');
    let nodes = '';
    await eventually(
      async () =>
        isIdle.test((nodes = await this.hub.run('nodes', PATIENCE_MS))) || sleep(ASK_EVERY_MS, false),
      () =>
        `The ${node} hub has no link to NATS, or messages wait for it:\n${nodes}\n${this.hub.stderr.slice(-2_000)}`,
    );
  }

  /** `meanwhile` runs while no hub does. */
  async restart(signal: NodeJS.Signals, meanwhile?: () => void): Promise<void> {
    await end(this.hub, signal);
    meanwhile?.();
    this.#unechoed = 0;
    this.hub = this.#start();
    this.aimAt(this.#goal);
  }

  #start(): HubProcess {
    const hub = new HubProcess({ dir: this.dir });
    hub.type(`install ${BUNDLE}`);
    createInterface({ input: hub.process.stdout }).on('line', (line) => {
      const number = line.includes(' sender: ') ? numberIn(line) : undefined;
      if (number === undefined) return;
      this.accepted.add(number);
      this.#unechoed--;
      this.aimAt(this.#goal);
    });
    return hub;
  }
}

/** A hub that does not stop by itself fails the run, rather than hanging it. */
export async function end(hub: Child, signal: NodeJS.Signals): Promise<void> {
  void hub.kill(signal);
  await eventually(
    () => !hub.isRunning,
    () => `A hub does not stop on ${signal}. It said:\n${hub.output.slice(-2_000)}`,
  );
  // The rig keeps each process until the run is over.
  hub.output = hub.stdout = hub.stderr = '';
}
