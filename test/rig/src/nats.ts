import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '@chat/testkit';
import { tempDir } from './clean-up.js';
import { freePort } from './ports.js';
import { Server } from './server.js';

export interface NatsServerOptions {
  /** More lines for its config file. */
  readonly extra?: string;
  /** Its JetStream domain, or false for no JetStream. */
  readonly domain?: string | false;
}

/** A nats-server with JetStream. Its store outlasts `stop` and `start`. */
export class NatsServer extends Server {
  /** The folder of its streams. */
  readonly store: string;
  readonly #configure: (extra: string) => void;

  constructor(port: number, { extra = '', domain }: NatsServerOptions) {
    const dir = tempDir();
    const file = join(dir, 'nats.conf');
    super(port, 'nats-server', ['-c', file]);
    this.store = join(dir, 'jetstream');
    const jetstream = `jetstream { store_dir: "${dir}"${domain ? `, domain: ${domain}` : ''} }`;
    const start = `listen: "127.0.0.1:${port}"\n${domain === false ? '' : jetstream}`;
    this.#configure = (more) => writeFileSync(file, `${start}\n${more}\n`);
    this.#configure(extra);
  }

  /** Gives the running server other lines in place of `extra`. */
  reload(extra: string): void {
    this.#configure(extra);
    this.child?.process.kill('SIGHUP');
  }

  /** Stops the server, copies its store into a folder, and starts it again. */
  async backUp(folder = tempDir()): Promise<string> {
    await this.stop('SIGTERM');
    rmSync(folder, { recursive: true, force: true });
    cpSync(this.store, folder, { recursive: true });
    await this.start();
    return folder;
  }

  /** Kills the server, and starts it again with the store of a backup, or with none. */
  async restore(backup: string | undefined): Promise<void> {
    await this.stop('SIGKILL');
    rmSync(this.store, { recursive: true, force: true });
    if (backup !== undefined) cpSync(backup, this.store, { recursive: true });
    await this.start();
  }
}

export async function startNats(options: NatsServerOptions = {}): Promise<NatsServer> {
  return new NatsServer(await freePort(), options).start();
}

/** Three servers, named `n0` to `n2` after their index. Resolves once they have elected a leader. */
export async function startNatsCluster(): Promise<Server[]> {
  const ports = [await freePort(), await freePort(), await freePort()];
  const routes = ports.map((port) => `"nats://127.0.0.1:${port}"`).join(', ');
  const servers: Server[] = [];
  for (const [index, port] of ports.entries()) {
    const cluster = `cluster { name: rig, listen: "127.0.0.1:${port}", routes: [${routes}] }`;
    servers.push(await startNats({ extra: `server_name: n${index}\n${cluster}` }));
  }
  await until(() => servers.some(({ child }) => child?.output.includes('new metadata leader')), 40_000);
  return servers;
}
