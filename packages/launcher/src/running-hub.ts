import { join, resolve } from 'node:path';
import { ChatBroker, Configuration, describeError, Hub, Log, type Logger, Terminal } from '@chat/api';
import { Runtime } from '@chat/runtime';
import type { BundleLoader, Package } from './bundles/bundle-loader.js';
import { LiveConfiguration } from './config/live-configuration.js';
import { watchSources } from './config/source-watcher.js';
import type { Sources } from './config/sources.js';
import type { Flags } from './flags.js';
import { awaitLastDeliveries } from './last-deliveries.js';
import { HubLog } from './log/hub-log.js';
import { shownPath } from './text-file.js';

/** How long a stop waits for undelivered messages: at the end of input, and on a signal. */
const PATIENCE_MS = { stop: 30_000, signal: 3_000 };
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** One Ctrl-C arrives twice under a parent that passes signals on, as pnpm does. */
const SAME_SIGNAL_MS = 250;

/** The host: it ties runtime, configuration and log together, and owns the process from start to stop. */
export class RunningHub implements Hub {
  readonly dataDir: string;
  readonly headless: boolean;
  readonly ready: Promise<void>;
  readonly #runtime: Runtime<Package>;
  readonly #configuration: LiveConfiguration;
  readonly #log: HubLog;
  readonly #logger: Logger;
  #markReady = (): void => undefined;
  #markStopping = (): void => undefined;
  #deadline = Infinity;
  #hasFailed = false;

  constructor(
    { data, etc, headless, logLevel }: Flags,
    private readonly sources: Sources,
    loader: BundleLoader,
  ) {
    this.dataDir = resolve(data);
    this.headless = headless;
    this.ready = new Promise((resolve) => (this.#markReady = resolve));
    this.#log = new HubLog({
      dataDir: this.dataDir,
      headless,
      level: logLevel,
      terminal: () => this.#runtime.lookup(Terminal)[0],
      secrets: () => this.#configuration.secrets,
    });
    this.#logger = this.#log.logger('hub');
    this.#runtime = new Runtime<Package>({
      logger: (source) => this.#log.logger(source),
      configFile: (pid) => shownPath(join(etc, `${pid}.cfg`)),
      source: {
        load: (location) => loader.load(location, true),
        reload: ({ location }) => loader.load(location, true),
        prepare: (installed) => this.#configuration.declare(installed),
      },
    });
    this.#configuration = new LiveConfiguration(sources, this.#runtime, this.#log.logger('config'));
    this.#runtime.provide(Hub, this);
    this.#runtime.provide(Log, this.#log);
    this.#runtime.provide(Configuration, this.#configuration);
  }

  announce(text: string): void {
    this.#log.announce(text);
  }

  stop(failure?: string): void {
    if (failure === undefined) return this.#stopWithin(PATIENCE_MS.stop);
    this.#logger.error(failure);
    this.#hasFailed = true;
    this.#stopWithin(0);
    // Now, before whatever is due to start next connects anywhere.
    void this.#runtime.stop();
  }

  /** Runs until it is stopped, and resolves to the exit status. */
  async run(bundles: readonly Package[], failures: readonly string[]): Promise<number> {
    const stopping = new Promise<void>((resolve) => (this.#markStopping = resolve));
    const release = this.#takeOverProcess();
    for (const failure of failures) this.#logger.error(failure);
    // The watcher's timer is also what keeps a hub alive that has nothing else to do.
    const unwatch = watchSources(this.sources, () => this.#configuration.reload());
    this.#runtime.start(bundles).then(
      () => this.#started(bundles),
      (error: unknown) => this.stop(describeError(error)),
    );
    await stopping;
    const [broker] = this.#runtime.lookup(ChatBroker);
    if (broker && !this.#hasFailed)
      await awaitLastDeliveries(
        broker,
        () => this.#deadline,
        (text) => this.announce(text),
      );
    unwatch();
    await this.#runtime.stop();
    this.#logger.info('Stopped.');
    await this.#log.file.close();
    release();
    return this.#hasFailed ? 1 : 0;
  }

  #started(bundles: readonly Package[]): void {
    if (this.#deadline !== Infinity) return;
    this.#logger.info(`Started ${bundles.map(({ name, version }) => `${name} ${version}`).join(', ')}.`);
    this.#markReady();
    setImmediate(() => void this.#log.file.open());
  }

  #stopWithin(ms: number): void {
    this.#deadline = Math.min(this.#deadline, performance.now() + ms);
    this.#markStopping();
  }

  #takeOverProcess(): () => void {
    let lastSignalAt = -Infinity;
    const onSignal = (): void => {
      if (performance.now() - lastSignalAt < SAME_SIGNAL_MS) return;
      lastSignalAt = performance.now();
      this.#stopWithin(this.#deadline === Infinity ? PATIENCE_MS.signal : 0);
    };
    // An error that escapes one bundle's callback must not take the other channels down.
    const onError = (error: unknown): void => {
      this.#logger.error(
        `A bundle left an error unhandled: ${describeError(error)}. The log has its origin.`,
      );
      if (error instanceof Error && error.stack) this.#logger.info(error.stack);
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
    process.on('uncaughtException', onError);
    return () => {
      for (const signal of SIGNALS) process.off(signal, onSignal);
      process.off('uncaughtException', onError);
    };
  }
}
