import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from '@chat/testkit';
import { tempDir } from './clean-up.js';
import { freePort } from './ports.js';
import { Server } from './server.js';

export interface NatsServerOptions {
  /** More lines for its config file. */
  readonly extra?: string;
}

/** One nats-server with JetStream. Its store outlasts `stop` and `start`. */
export async function startNats({ extra = '' }: NatsServerOptions = {}): Promise<Server> {
  const port = await freePort();
  const dir = tempDir();
  const file = join(dir, 'nats.conf');
  writeFileSync(file, `listen: "127.0.0.1:${port}"\njetstream { store_dir: "${dir}" }\n${extra}\n`);
  return new Server(port, 'nats-server', ['-c', file]).start();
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
