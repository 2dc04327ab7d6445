import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  ageOf,
  type ChatBroker,
  type ChatMessage,
  createHealth,
  describeError,
  type Endpoint,
  keepConnected,
  type Logger,
  type Problem,
  watchCopies,
} from '@chat/api';
import { codeFiles, shownPath } from '@chat/api/files';
import QuickLRU from 'quick-lru';
import type { HubotConfig } from './config.js';
import { addressedTo, heardOf, PROTOCOL } from './heard.js';
import type { Report, Said, Script } from './protocol.js';
import { scriptsIn, watchScripts } from './script-files.js';
import { type Fault, ScriptProcess } from './script-process.js';

const ID = 'hubot';
const DELIVERY = { durable: true, catchUp: { maxAgeMs: 60_000, maxCount: 1000 } };
const BACKOFF = { firstMs: 100, maxMs: 5000 };
/** Of the errors and rooms that are remembered so that each is reported once. */
const MOST_REMEMBERED = 1000;
/** A script that ends the process by itself this often within the window is left out. */
const STRIKES = { most: 3, windowMs: 300_000 };

interface BotOptions {
  readonly config: HubotConfig;
  /** The absolute path of the scripts' folder. */
  readonly folder: string;
  readonly dataDir: string;
  readonly broker: ChatBroker;
  readonly log: Logger;
  /** The names of the hub's account at an endpoint. */
  readonly ownNames: (endpoint: string) => readonly string[] | undefined;
}

/** The bot as an endpoint. It keeps one process running, and replaces it after a fault or a change of the scripts. */
export class Bot {
  readonly endpoint: Endpoint;
  readonly #health = createHealth();
  readonly #closing = new AbortController();
  readonly #running: Promise<void>;
  readonly #stopWatching: () => void;
  /** When each script has ended a process, and why those that are left out are. An edit clears both. */
  readonly #strikes = new Map<string, number[]>();
  readonly #leftOut = new Map<string, string>();
  /** Why scripts did not load in the latest process. */
  readonly #broken = new Map<string, string>();
  /** The errors that every new process would repeat, and that have been shown since the last edit. */
  readonly #shown = new QuickLRU<string, true>({ maxSize: MOST_REMEMBERED });
  /** The rooms from which something was heard, or in which a script has spoken. */
  readonly #rooms = new QuickLRU<string, true>({ maxSize: MOST_REMEMBERED });
  readonly #earlierCopy = watchCopies();
  /** Why the brain's last change is not on disk. */
  #unsaved: string | undefined;
  #scripts: readonly Script[] = [];
  #process: ScriptProcess | undefined;
  #wake = (): void => undefined;
  /** Resolves when the broker has answered for all that scripts have said. */
  #sent: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: BotOptions) {
    const health = this.#health;
    const listener = { onMessage: (message: ChatMessage) => this.#hear(message) };
    this.endpoint = { id: ID, rooms: options.config.rooms, ...DELIVERY, health, listener };
    const { signal } = this.#closing;
    this.#stopWatching = watchScripts(options.folder, options.config.packages, () => this.#reload());
    this.#running = keepConnected({ name: 'the scripts', signal, health, backoff: BACKOFF }, (up) =>
      this.#runUntilFault(up),
    );
  }

  describeScripts(): string {
    const lines = this.#scripts.map(
      ({ name }) => this.#leftOut.get(name) ?? this.#broken.get(name) ?? `${name}: ok`,
    );
    return lines.join('\n') || `There are no scripts in ${shownPath(this.options.folder)}.`;
  }

  problems(): Problem[] {
    const damaged = codeFiles(join(this.options.dataDir, 'hubot'), /\.damaged-\d+$/).map(shownPath);
    const fault = (subject: string, text: string): Problem => ({ subject, text, level: 'fault' });
    return [
      ...[...this.#leftOut, ...this.#broken].map(([name, why]) =>
        fault(name, `${why}. The script does not run.`),
      ),
      ...damaged.map((file) =>
        fault(file, `The bot's brain was damaged. Take what you miss from ${file}, then delete that.`),
      ),
      ...(this.#unsaved ? [fault(ID, this.#unsaved)] : []),
    ];
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#stopWatching();
    this.#process?.stop();
    this.#wake();
    await this.#running;
    await this.#sent;
  }

  async #hear(message: ChatMessage): Promise<void> {
    const heard = heardOf(message);
    if (!heard) return;
    this.#rooms.set(heard.room, true);
    // What is said in a channel with two rooms comes once for each.
    if (this.#earlierCopy(message) !== undefined) return;
    const text = addressedTo(this.options.config.name, heard.text, this.options.ownNames(message.senderId));
    while (!this.#closing.signal.aborted) {
      // The broker counts a message that is rejected at this age as skipped.
      if (ageOf(message.time) > DELIVERY.catchUp.maxAgeMs) throw new Error('it is too old to be answered');
      if (!this.#process?.isReady) {
        await new Promise<void>((resolve) => (this.#wake = resolve));
        continue;
      }
      const outcome = await this.#process.hear({ ...heard, text });
      await this.#sent;
      if (outcome === 'handled') return;
      if (outcome !== 'unheard') throw new Error(outcome.problem);
    }
    throw new Error('the bot is stopping');
  }

  async #runUntilFault(up: () => void): Promise<void> {
    const { config, dataDir } = this.options;
    const brainFile = join(dataDir, 'hubot', 'brain.json');
    while (!this.#closing.signal.aborted) {
      this.#scripts = [...this.#files(), ...[...new Set(config.packages)].map((name) => ({ name }))];
      this.#broken.clear();
      const scripts = this.#scripts.filter(({ name }) => !this.#leftOut.has(name));
      const launch = { ...config, scripts, packageRoots: packageRoots(), brainFile };
      this.#process = new ScriptProcess(launch, (report) => this.#take(report, up));
      const fault = await this.#process.ended;
      if (!fault) continue;
      this.#judge(fault);
      throw new Error(fault.problem);
    }
  }

  #files(): Script[] {
    const { config, folder, log } = this.options;
    try {
      if (config.scripts !== undefined && !existsSync(folder)) throw new Error('there is no such folder');
      return scriptsIn(folder);
    } catch (error) {
      log.warn(
        `No scripts were read from ${shownPath(folder)}: ${describeError(error)}. Check hubot.scripts.`,
      );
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
    if (!this.#shown.has(error)) this.options.log.error(error);
    this.#shown.set(error, true);
  }

  #reload(): void {
    this.options.log.info('The scripts have changed, and are loaded again.');
    this.#strikes.clear();
    this.#leftOut.clear();
    this.#shown.clear();
    this.#process?.stop();
  }

  #take(report: Report, up: () => void): void {
    const { log } = this.options;
    if (report.type === 'log') log[report.level](report.text);
    if (report.type === 'say')
      this.#sent = Promise.all([this.#sent, this.#say(report.said)]).then(() => null);
    if (report.type === 'dropped') this.#health.dropped += report.count;
    if (report.type === 'saved') {
      if (report.problem && !this.#unsaved) log.warn(report.problem);
      this.#unsaved = report.problem;
    }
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
    const { config, broker, log } = this.options;
    const origin = { protocol: PROTOCOL, network: PROTOCOL, author: config.name };
    try {
      if (config.rooms?.includes(said.room) === false) throw new Error('the room is not among hubot.rooms.');
      await broker.send({ ...said, senderId: ID, sender: config.name, origin });
      this.#checkRoom(said.room);
    } catch (error) {
      this.#health.dropped += 1;
      log.warn(`A script's message to ${JSON.stringify(said.room)} was not sent: ${describeError(error)}`);
    }
  }

  /** Scripts that come from another Hubot name that network's channels, such as `#general`. */
  #checkRoom(room: string): void {
    const { broker, log } = this.options;
    if (room === 'main' || this.#rooms.has(room)) return;
    this.#rooms.set(room, true);
    if (broker.status().endpoints.some(({ rooms }) => rooms?.includes(room))) return;
    log.warn(
      `A script speaks in the room ${JSON.stringify(room)}, which no channel of this hub names. ` +
        'Give it a room that "rooms" lists, and not the name of a channel or a person.',
    );
  }
}

/** The working folder, the app, and this package. The app's command is often a link into its real folder. */
function packageRoots(): string[] {
  const app = process.argv.slice(1, 2).filter((path) => existsSync(path));
  const files = [resolve('package.json'), ...app.map((path) => realpathSync(path))];
  return [...files.map((file) => pathToFileURL(file).href), import.meta.url];
}
