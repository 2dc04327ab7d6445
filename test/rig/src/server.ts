import { until } from '@chat/testkit';
import { binary } from './binaries.js';
import { Child } from './child.js';
import { isListening } from './ports.js';

/** A real server on a loopback port, which a test can stop and start again. */
export class Server {
  child: Child | undefined;

  constructor(
    readonly port: number,
    private readonly program: string,
    private readonly args: readonly string[],
  ) {}

  async start(): Promise<this> {
    const child = (this.child = new Child(binary(this.program), this.args));
    await until(async () => !child.isRunning || (await isListening(this.port)));
    if (!child.isRunning) throw new Error(`${this.program} did not start:\n${child.output}`);
    return this;
  }

  async stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
    await this.child?.kill(signal);
  }
}
