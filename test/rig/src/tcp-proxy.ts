import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { later } from './clean-up.js';
import { freePort } from './ports.js';

/** Stands between the hub and a server, so that the hub can lose its connection while others keep theirs. */
export class TcpProxy {
  readonly #pairs = new Set<readonly [Socket, Socket]>();
  readonly #server = createServer({ noDelay: true }, (near) => this.#forward(near));

  private constructor(
    readonly port: number,
    private readonly target: number,
  ) {
    later(() => this.close());
  }

  static async start(target: number): Promise<TcpProxy> {
    const proxy = new TcpProxy(await freePort(), target);
    await proxy.open();
    return proxy;
  }

  get connections(): number {
    return this.#pairs.size;
  }

  async open(): Promise<void> {
    await once(this.#server.listen(this.port, '127.0.0.1'), 'listening');
  }

  /** Cuts the connections, and refuses new ones until `open`. */
  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.#server.close(resolve));
    this.cut();
    await closed;
  }

  /** Cuts the connections, and still takes new ones. */
  cut(): void {
    for (const socket of [...this.#pairs].flat()) socket.destroy();
  }

  /** Keeps the present connections open, but lets nothing more through. */
  silence(): void {
    for (const socket of [...this.#pairs].flat()) socket.unpipe().resume();
  }

  #forward(near: Socket): void {
    const far = connect({ port: this.target, host: '127.0.0.1', noDelay: true });
    const pair = [near, far] as const;
    this.#pairs.add(pair);
    for (const [from, to] of [pair, [far, near] as const]) {
      from.pipe(to);
      from.on('error', () => undefined);
      from.on('close', () => {
        to.destroySoon();
        this.#pairs.delete(pair);
      });
    }
  }
}
