import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import {
  ageOf,
  type ChatBroker,
  type ChatMessage,
  createHealth,
  describeError,
  type Endpoint,
  errorCode,
  keepConnected,
  type Logger,
} from '@chat/api';
import type { HubotConfig } from './config.js';
import { heardOf, PROTOCOL } from './heard.js';
import type { Fault, Report, Said, Script } from './protocol.js';
import { fingerprintOf, scriptsIn, shown } from './script-files.js';
import { ScriptProcess } from './script-process.js';

const ID = 'hubot';
const CATCH_UP = { maxAgeMs: 60_000, maxCount: 1000 };
const BACKOFF = { firstMs: 100, maxMs: 5000 };
const POLL_MS = 250;
const MOST_SHOWN = 100;
/** A script that ends the process by itself this often within the window is left out. */
const STRIKES = { most: 3, windowMs: 300_000 };

export interface BotOptions {
  readonly config: HubotConfig;
  /** The absolute path of the scripts' folder. */
  readonly folder: string;
  readonly dataDir: string;
  readonly send: ChatBroker['send'];
  readonly log: Logger;
}

/** The bot as an endpoint. It keeps one process running, and replaces it after a fault or a change of the scripts. */
export class Bot {
  readonly endpoint: Endpoint;
  readonly #health = createHealth();
  readonly #closing = new AbortController();
  readonly #running: Promise<unknown>;
  /** When each script has ended a process, and why those that are left out are. An edit clears both. */
  readonly #strikes = new Map<string, number[]>();
  readonly #leftOut = new Map<string, string>();
  /** Why scripts did not load in the latest process. */
  readonly #broken = new Map<string, string>();
  /** The errors that every new process would repeat, and that have been shown since the last edit. */
  readonly #shown = new Set<string>();
  #scripts: readonly Script[] = [];
  #fingerprint: string | undefined;
  #process: ScriptProcess | undefined;
  #wake = (): void => undefined;
  /** Resolves when the broker has answered for all that scripts have said. */
  #sent: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: BotOptions) {
    const health = this.#health;
    const listener = { onMessage: (message: ChatMessage) => this.#hear(message) };
    this.endpoint = {
      id: ID,
      rooms: options.config.rooms,
      durable: true,
      catchUp: CATCH_UP,
      health,
      listener,
    };
    const { signal } = this.#closing;
    this.#running = Promise.all([
      keepConnected({ name: 'the scripts', signal, health, backoff: BACKOFF }, (up) =>
        this.#runUntilFault(up),
      ),
      this.#watchFiles(),
    ]);
  }

  describeScripts(): string {
    const lines = this.#scripts.map(
      ({ name }) => this.#leftOut.get(name) ?? this.#broken.get(name) ?? `${name}: ok`,
    );
    return lines.join('\n') || `There are no scripts in ${shown(this.options.folder)}.`;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#process?.stop();
    this.#wake();
    await this.#running;
    await this.#sent;
  }

  #isClosing(): boolean {
    return this.#closing.signal.aborted;
  }

  async #hear(message: ChatMessage): Promise<void> {
    const heard = heardOf(message);
    if (!heard) return;
    while (!this.#isClosing()) {
      // The broker counts a message that is rejected at this age as skipped.
      if (ageOf(message.time) > CATCH_UP.maxAgeMs) throw new Error('it is too old to be answered');
      if (!this.#process?.isReady) {
        await new Promise<void>((resolve) => (this.#wake = resolve));
        continue;
      }
      const outcome = await this.#process.hear(heard);
      await this.#sent;
      if (outcome === 'handled') return;
      if (outcome !== 'unheard') throw new Error(outcome.problem);
    }
    throw new Error('the bot is stopping');
  }

  async #runUntilFault(up: () => void): Promise<void> {
    const { config, folder, dataDir } = this.options;
    for (;;) {
      this.#fingerprint ??= await fingerprintOf(folder, config.packages);
      this.#scripts = [...(await this.#files()), ...[...new Set(config.packages)].map((name) => ({ name }))];
      if (this.#isClosing()) return;
      this.#broken.clear();
      this.#process = new ScriptProcess(
        {
          ...config,
          scripts: this.#scripts.filter(({ name }) => !this.#leftOut.has(name)),
          packageRoots: packageRoots(),
          brainFile: join(dataDir, 'hubot', 'brain.json'),
        },
        (report) => this.#take(report, up),
      );
      const fault = await this.#process.ended;
      if (!fault) continue;
      this.#judge(fault);
      throw new Error(fault.problem);
    }
  }

  async #files(): Promise<Script[]> {
    const { config, folder, log } = this.options;
    try {
      return await scriptsIn(folder);
    } catch (error) {
      if (errorCode(error) !== 'ENOENT' || config.scripts !== undefined)
        log.warn(`No scripts were read from ${shown(folder)}: ${describeError(error)}. Check hubot.scripts.`);
      return [];
    }
  }

  /** Reports a fault, and leaves out a script that would otherwise keep the others from running. */
  #judge({ problem, script, cause }: Fault): void {
    const { log } = this.options;
    if (script !== undefined && cause !== 'message') {
      const now = performance.now();
      const strikes = [...(this.#strikes.get(script) ?? []).filter((at) => now - at < STRIKES.windowMs), now];
      this.#strikes.set(script, strikes);
      if (cause === 'loading' || strikes.length >= STRIKES.most) {
        this.#leftOut.set(script, problem);
        log.error(`${problem}. It is left out until a script changes; the others run.`);
        return;
      }
    }
    if (cause === 'loading') this.#showOnce(`${problem}. The bot tries again in the background.`);
    else log.error(`${problem}. The scripts are started again.`);
  }

  #showOnce(error: string): void {
    if (this.#shown.has(error)) return;
    if (this.#shown.size >= MOST_SHOWN) this.#shown.clear();
    this.#shown.add(error);
    this.options.log.error(error);
  }

  /** It polls, because `fs.watch` misses a folder that appears later and edits on a mounted volume. */
  async #watchFiles(): Promise<void> {
    const { folder, config, log } = this.options;
    let previous: string | undefined;
    while (await sleep(POLL_MS, true, { signal: this.#closing.signal }).catch(() => false)) {
      const current = await fingerprintOf(folder, config.packages);
      // An editor may empty a file a moment before it writes it, so wait for the files to rest.
      if (current === previous && current !== this.#fingerprint) {
        log.info('The scripts have changed, and are loaded again.');
        this.#fingerprint = current;
        this.#strikes.clear();
        this.#leftOut.clear();
        this.#shown.clear();
        this.#process?.stop();
      }
      previous = current;
    }
  }

  #take(report: Report, up: () => void): void {
    const { log } = this.options;
    if (report.type === 'log') log[report.level](report.text);
    if (report.type === 'say')
      this.#sent = Promise.all([this.#sent, this.#say(report.said)]).then(() => null);
    if (report.type === 'dropped') this.#countDropped(report.count);
    if (report.type === 'broken') {
      this.#broken.set(report.script, report.problem);
      this.#showOnce(`${report.problem}. It is not loaded; the other scripts run.`);
    }
    if (report.type === 'ready') {
      up();
      this.#wake();
    }
  }

  async #say(said: Said): Promise<void> {
    const { config, send, log } = this.options;
    const origin = { protocol: PROTOCOL, network: PROTOCOL, author: config.name };
    try {
      if (config.rooms?.includes(said.room) === false) throw new Error('the room is not among hubot.rooms.');
      await send({ ...said, senderId: ID, sender: config.name, origin });
    } catch (error) {
      this.#countDropped(1);
      log.warn(`A script's message to ${JSON.stringify(said.room)} was not sent: ${describeError(error)}`);
    }
  }

  #countDropped(count: number): void {
    this.#health.dropped = (this.#health.dropped ?? 0) + count;
  }
}

/** The working folder, the app, and this package. The app's command is often a link into its real folder. */
function packageRoots(): string[] {
  const app = process.argv.slice(1, 2).filter((path) => existsSync(path));
  const files = [resolve('package.json'), ...app.map((path) => realpathSync(path))];
  return [...files.map((file) => pathToFileURL(file).href), import.meta.url];
}
