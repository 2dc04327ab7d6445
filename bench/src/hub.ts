import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Child, freePort, HubProcess, later, ROOT, tempDir, writeFiles } from '@chat/rig';
import { until } from '@chat/testkit';
import { Client, type Dispatcher, Pool } from 'undici';

const TOKEN = 'the-token-of-this-benchmark';
const START_MS = 90_000;

/** Keys by PID. */
export type Settings = Readonly<Record<string, object>>;

/** A message as the HTTP API gives it. */
export interface WebMessage {
  readonly id: string;
  readonly text: string;
  readonly warnings?: string[];
}

/** Writes settings into a folder, which is new by default. */
export function folderWith(settings: Settings, dir = tempDir()): string {
  for (const [pid, keys] of Object.entries(settings)) {
    const lines = Object.entries(keys).map(([key, value]) => `${key}=${String(value)}\n`);
    writeFiles(dir, { [`etc/${pid}.cfg`]: lines.join('') });
  }
  return dir;
}

/** Runs `chat-all` in a folder, and gives what it printed. It must succeed. */
export async function command(
  dir: string,
  args: readonly string[],
  input: readonly string[] = [],
): Promise<string> {
  const child = new HubProcess({ dir, args });
  for (const line of input) child.type(line);
  assert.equal(await child.end(), 0, child.output);
  return child.stdout;
}

/** The all-in-one app as users run it, with journal and delivery confirmation. It resolves once all is connected. */
export async function startHub(settings: Settings): Promise<HubProcess> {
  const hub = new HubProcess({ args: ['--headless'], dir: folderWith(settings) });
  await until(() => existsSync(join(hub.dir, 'data/shell.sock')), START_MS);
  const shell = new HubProcess({ args: ['shell'], dir: hub.dir });
  await until(async () => {
    const from = shell.stderr.length;
    if ((await shell.run('status --check', START_MS)).includes('works')) return true;
    throw new Error(`${shell.stderr.slice(from)}\nThe hub's log:\n${hub.output.slice(-4_000)}`);
  }, START_MS);
  await shell.end();
  return hub;
}

/** Starts a file of `baselines`. */
export function startBaseline(name: string, ...args: (string | number)[]): Child {
  return new Child(process.execPath, [join(ROOT, `bench/baselines/${name}.js`), ...args.map(String)]);
}

export function residentMegabytes({ process }: Child): number {
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(process.pid)], { encoding: 'utf8' })) / 1024;
}

/** A client of the HTTP API, with the owner's token. */
export class Api {
  readonly #origin: string;
  readonly #pool: Pool;

  constructor(port: number) {
    this.#origin = `http://127.0.0.1:${port}`;
    this.#pool = new Pool(this.#origin);
    later(() => this.#pool.destroy());
  }

  /** A body is sent as a form if it is one, and otherwise as JSON. The request must succeed. */
  async ask<T = WebMessage>(method: string, path: string, body?: object): Promise<T> {
    const sent = body instanceof FormData ? new Response(body) : undefined;
    const answer = await this.#pool.request({
      method,
      path: `/api/${path}`,
      headers: {
        authorization: path.startsWith('hook/') ? undefined : `Bearer ${TOKEN}`,
        'content-type': sent?.headers.get('content-type') ?? (body && 'application/json'),
      },
      body: sent ? Buffer.from(await sent.arrayBuffer()) : JSON.stringify(body),
    });
    const text = await answer.body.text();
    assert.ok(answer.statusCode < 300, `${method} ${path}: ${text}`);
    return (/^[[{]/.test(text) ? JSON.parse(text) : text) as T;
  }

  post(text: string, more: object = {}): Promise<WebMessage> {
    return this.ask('POST', 'message', { text, ...more });
  }

  upload(text: string, name: string, bytes: Uint8Array, gateway = 'main'): Promise<WebMessage> {
    const form = new FormData();
    form.set('text', text);
    form.set('gateway', gateway);
    form.set('file', new Blob([bytes]), name);
    return this.ask('POST', 'message', form);
  }

  /** Follows a room on a connection of its own, until the stream is destroyed. */
  async stream(room: string): Promise<Dispatcher.ResponseData['body']> {
    const client = new Client(this.#origin);
    const path = `/api/stream?gateway=${room}&token=${TOKEN}`;
    const { statusCode, body } = await client.request({ method: 'GET', path });
    assert.equal(statusCode, 200);
    return body.on('error', () => undefined).once('close', () => void client.destroy());
  }
}

/** A hub that serves HTTP. */
export interface WebHub {
  readonly process: HubProcess;
  readonly api: Api;
  /** Runs commands through `chat-all shell`. */
  readonly shell: (...lines: string[]) => Promise<string>;
}

/** The same as `startHub` with the web, whose rate limit is counted but out of reach. */
export async function startWebHub(settings: Settings = {}, dir = tempDir()): Promise<WebHub> {
  const port = await freePort();
  const web = { port, token: TOKEN, requestsPerMinute: 10_000_000, publicUrl: `http://127.0.0.1:${port}` };
  const process = new HubProcess({ args: ['--headless'], dir: folderWith({ ...settings, web }, dir) });
  const api = new Api(port);
  await until(() => api.ask('GET', 'status'), START_MS);
  return { process, api, shell: (...lines) => command(dir, ['shell'], lines) };
}
