import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type Bundle,
  type Bundles,
  ChatBroker,
  ChatListener,
  type ChatMessage,
  Command,
  type Components,
  Configuration,
  createStatus,
  Hub,
  type ListenerProperties,
  Log,
  type LogEntry,
  type Logger,
  type LogLevel,
  type MessageDraft,
  type Service,
  type Settings,
  Status,
} from '@chat/api';
import { Runtime } from '@chat/runtime';
import { MemoryConfiguration, needsLauncher } from './memory-configuration.js';

/** What a test hub is made of. */
export interface TestHubOptions {
  /** By name: `{ broker, irc }`. Nothing is added, so include a broker. */
  readonly bundles: Readonly<Record<string, Bundle>>;
  /** By PID, with values of the types that the schema wants: `{ web: { port: 8080 } }`. */
  readonly config?: Readonly<Record<string, Settings>>;
  /** Default: a temporary folder that is removed when the hub stops. */
  readonly dataDir?: string;
  /** Stop after the current test, where the runner has a global `afterEach`. Default: true. */
  readonly autoStop?: boolean;
}

const running = new Set<TestHub>();
(globalThis as { afterEach?: (hook: () => Promise<unknown>) => void }).afterEach?.(() =>
  Promise.all([...running].map((hub) => hub.stop())),
);

/** A hub inside the test's process. */
export class TestHub {
  readonly dataDir: string;
  /** Resolves once its components have settled for the first time. */
  readonly ready: Promise<void>;
  /** The newest 10,000 entries of every level, or a few more. */
  readonly log: LogEntry[] = [];
  /** What bundles passed to `Hub.announce`, and the failure that one passed to `Hub.stop`. */
  readonly announcements: string[] = [];
  readonly #runtime: Runtime = new Runtime({
    logger: (source) => this.#logger(source),
    source: {
      load: needsLauncher,
      reload: (previous) => Promise.resolve(previous),
      prepare: (installed) => Promise.resolve(this.#configuration.declare(installed)),
    },
  });
  readonly #configuration = new MemoryConfiguration(this.#runtime);
  readonly bundles: Bundles = this.#runtime.bundles;
  readonly components: Components = this.#runtime.components;
  #inboxes = 0;

  constructor(private readonly options: TestHubOptions) {
    this.dataDir = options.dataDir ?? mkdtempSync(join(tmpdir(), 'chat-hub-'));
    if (options.autoStop ?? true) running.add(this);
    this.ready = Promise.resolve().then(() => this.#launch());
  }

  /** The best provider of a service. Throws, with the diagnoses, if there is none. */
  get<T>(service: Service<T>): T {
    const [found] = this.#runtime.lookup(service);
    if (found !== undefined) return found;
    const reasons = this.components.list().flatMap(({ name }) => this.components.diagnose(name) ?? []);
    throw new Error([`Nothing provides ${service.id}.`, ...reasons].join('\n'));
  }

  /** Every provider of a service, best first. */
  all<T>(service: Service<T>): T[] {
    return this.#runtime.lookup(service);
  }

  /** Publishes a service, such as a fake. The result withdraws it. */
  provide<T, P extends object>(service: Service<T, P>, value: T, properties?: P): () => Promise<void> {
    return this.#runtime.provide(service, value, properties);
  }

  /** Sends through the broker, by default as `tester` from the endpoint `test`. */
  send(message: string, fields: Partial<MessageDraft> = {}): Promise<ChatMessage> {
    return this.get(ChatBroker).send({ senderId: 'test', sender: 'tester', message, ...fields });
  }

  /** Adds a listener, and returns the array that it keeps filling. */
  listen(properties: Partial<ListenerProperties> = {}): ChatMessage[] {
    const inbox: ChatMessage[] = [];
    const onMessage = (message: ChatMessage): void => void inbox.push(message);
    this.provide(ChatListener, { onMessage }, { id: `inbox-${++this.#inboxes}`, ...properties });
    return inbox;
  }

  /** Replaces a PID's settings, or with undefined deletes them, and waits for the hub to settle. */
  configure(pid: string, settings: Settings | undefined): Promise<void> {
    return this.#configuration.give(pid, settings);
  }

  /** Runs a `Command` service as the shell would, and returns what it printed. */
  async run(line: string): Promise<string> {
    const [, word, rest = ''] = /^(\S+) ?(.*)$/s.exec(line) ?? [];
    const command = this.all(Command).find(({ scope, name }) => word === name || word === `${scope}:${name}`);
    if (!command) throw new Error(`No bundle provides the command of "${line}".`);
    const printed: string[] = [];
    await command.run(rest, (text) => printed.push(text), { room: 'main', cwd: process.cwd() });
    return printed.join('\n');
  }

  /** The text of each warning and error so far: what a user would have seen on the console. */
  warnings(): string[] {
    return this.log.filter(({ level }) => level === 'warn' || level === 'error').map(({ text }) => text);
  }

  async stop(): Promise<void> {
    await this.#runtime.stop();
    running.delete(this);
    if (this.options.dataDir === undefined) rmSync(this.dataDir, { recursive: true, force: true });
  }

  async #launch(): Promise<void> {
    const { bundles, config = {} } = this.options;
    this.provide(Hub, {
      dataDir: this.dataDir,
      headless: true,
      bundlesDir: 'etc/bundles',
      brokenBundles: () => [],
      ready: this.ready,
      mask: (text) => text,
      announce: (text) => void this.announcements.push(text),
      stop: (outcome) => {
        if (typeof outcome === 'string') this.announcements.push(outcome);
        void this.stop();
      },
    });
    this.provide(Log, { level: 'debug', tail: (count) => (count > 0 ? this.log.slice(-count) : []) });
    this.provide(Configuration, this.#configuration);
    this.provide(Status, createStatus(this.#runtime.lookup));
    for (const [pid, settings] of Object.entries(config)) await this.configure(pid, settings);
    const loaded = Object.entries(bundles).map(([name, bundle]) => ({ name, version: '0.0.0', bundle }));
    await this.#runtime.start(loaded);
  }

  #logger(source: string): Logger {
    const write = (level: LogLevel) => (text: string) => {
      if (this.log.push({ time: Date.now(), level, source, text }) > 11_000) this.log.splice(0, 1_000);
    };
    return { error: write('error'), warn: write('warn'), info: write('info'), debug: write('debug') };
  }
}

/** Starts a hub with the given bundles and settings, and stops it after the test. */
export async function startHub(options: TestHubOptions): Promise<TestHub> {
  const hub = new TestHub(options);
  await hub.ready;
  return hub;
}
