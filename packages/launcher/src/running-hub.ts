import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  type BrokenBundle,
  ChatBroker,
  Configuration,
  createStatus,
  describeError,
  Hub,
  Log,
  type Logger,
  Status,
  Terminal,
} from '@chat/api';
import { shownPath, watchFiles } from '@chat/api/files';
import { Runtime } from '@chat/runtime';
import { BundleFolder } from './bundles/bundle-folder.js';
import { loadBundle, type Package } from './bundles/bundle-loader.js';
import type { Choice } from './bundles/resolver.js';
import { LiveConfiguration } from './config/live-configuration.js';
import type { Sources } from './config/sources.js';
import type { Flags } from './flags.js';
import { awaitLastDeliveries } from './last-deliveries.js';
import { HubLog } from './log/hub-log.js';
import { takeOverProcess } from './process-events.js';
import type { Plan } from './run-definition.js';

/** How long a stop waits for undelivered messages: at the end of input, and on a signal. */
const PATIENCE_MS = { stop: 30_000, signal: 3_000 };
/** Loading winston holds the hub up, so commands that already wait are answered first. */
const OPEN_LOG_MS = 50;

/** What the launcher has made of a run definition. */
export interface App {
  readonly plan: Plan;
  readonly chosen: readonly Choice[];
  /** The name of its sandbox, chosen or not. */
  readonly sandbox: string | undefined;
  readonly broken: readonly BrokenBundle[];
  readonly sources: Sources;
}

/** The host: it ties runtime, configuration and log together, and owns the process from start to stop. */
export class RunningHub implements Hub {
  readonly dataDir: string;
  readonly bundlesDir: string;
  readonly headless: boolean;
  readonly ready: Promise<void>;
  readonly #runtime: Runtime<Package>;
  readonly #configuration: LiveConfiguration;
  readonly #folder: BundleFolder;
  readonly #log: HubLog;
  readonly #logger: Logger;
  readonly #unwatchers: (() => void)[] = [];
  #installed: readonly Package[] = [];
  #markReady = (): void => undefined;
  #markStopping = (): void => undefined;
  #markOwnsDataDir: (owns: boolean) => void = () => undefined;
  #deadline = Infinity;
  #hasFailed = false;
  #status = 0;

  constructor(
    private readonly app: App,
    { data, etc, headless = false, 'log-level': level, 'log-format': format }: Flags,
  ) {
    const { plan, sources } = app;
    this.dataDir = resolve(data);
    this.bundlesDir = shownPath(resolve(etc, 'bundles'));
    this.headless = headless || plan.headless;
    this.ready = new Promise((resolve) => (this.#markReady = resolve));
    this.#log = new HubLog({
      dataDir: this.dataDir,
      ownsDataDir: new Promise((resolve) => (this.#markOwnsDataDir = resolve)),
      headless: this.headless,
      level,
      format,
      terminals: () => this.#runtime.lookup(Terminal),
      mask: this.mask,
    });
    this.#logger = this.#log.logger('hub');
    this.#runtime = new Runtime<Package>({
      logger: (source) => this.#log.logger(source),
      mask: this.mask,
      configFile: (pid) => shownPath(join(etc, `${pid}.cfg`)),
      source: {
        load: (location) => loadBundle(location, plan.folders, true),
        reload: ({ location }) => loadBundle(location, plan.folders, true),
        prepare: (installed) => this.#configuration.declare((this.#installed = installed)),
      },
    });
    this.#configuration = new LiveConfiguration(sources, this.#runtime, this.#log.logger('config'));
    this.#folder = new BundleFolder(etc, {
      bundles: this.#runtime.bundles,
      installed: () => this.#installed,
      isOfApp: (name) => app.chosen.some(({ loaded }) => loaded.name === name),
      log: this.#log.logger('bundles'),
    });
    this.#runtime.provide(Hub, this);
    this.#runtime.provide(Log, this.#log);
    this.#runtime.provide(Status, createStatus(this.#runtime.lookup));
    this.#runtime.provide(Configuration, this.#configuration);
  }

  announce(text: string): void {
    this.#log.announce(text);
  }

  readonly mask = (text: string): string => this.#configuration.mask(text);

  brokenBundles(): BrokenBundle[] {
    const isMissing = ({ name }: BrokenBundle): boolean =>
      !this.#installed.some((other) => other.name === name);
    return [...this.app.broken.filter(isMissing), ...this.#folder.broken()];
  }

  stop(outcome: number | string = 0): void {
    if (typeof outcome === 'number') {
      this.#status ||= outcome;
      const because = 'a bundle asked for it, as the shell does on "exit" and at the end of input';
      return this.#stopWithin(PATIENCE_MS.stop, because);
    }
    this.#logger.error(outcome);
    this.#hasFailed = true;
    this.#stopWithin(0, 'of that failure');
    // Now, before whatever is due to start next connects anywhere.
    void this.#runtime.stop();
  }

  /** Runs until it is stopped, and resolves to the exit status. */
  async run(): Promise<number> {
    const stopping = new Promise<void>((resolve) => (this.#markStopping = resolve));
    const release = takeOverProcess(this.#logger, this.#onSignal, this.headless ? this.#reload : undefined);
    this.#start().catch((error: unknown) => this.stop(describeError(error)));
    await stopping;
    const [broker] = this.#runtime.lookup(ChatBroker);
    if (broker && !this.#hasFailed) await awaitLastDeliveries(broker, () => this.#deadline, this);
    for (const unwatch of this.#unwatchers) unwatch();
    await this.#runtime.stop();
    // This hub's own socket has gone with its shell, so one that is still there is another hub's.
    const isSecondHub = this.#hasFailed && existsSync(join(this.dataDir, 'shell.sock'));
    this.#markOwnsDataDir(!isSecondHub);
    if (isSecondHub) this.#sayHowToAttach();
    this.#logger.info('Stopped.');
    await this.#log.close();
    release();
    return this.#hasFailed ? 1 : this.#status;
  }

  get #isStopping(): boolean {
    return this.#deadline !== Infinity;
  }

  async #start(): Promise<void> {
    const { chosen, broken, sources } = this.app;
    for (const { problem } of broken) this.#logger.error(problem);
    // The watcher's timer is also what keeps a hub alive that has nothing else to do.
    this.#unwatchers.push(watchFiles(sources, () => this.#configuration.reload()));
    this.#configuration.expectsBundles = this.#folder.fingerprint() !== this.#folder.readAt;
    await this.#runtime.start(chosen.map(({ loaded }) => loaded));
    // By now the journal has taken the folder's lock, or has stopped this hub.
    if (!this.#hasFailed) this.#markOwnsDataDir(true);
    // After the app's own, so that no bundle in the folder can keep those from starting.
    if (this.#configuration.expectsBundles) await this.#followFolder();
    if (this.#isStopping) return;
    this.#unwatchers.push(watchFiles(this.#folder, () => this.#followFolder()));
    const started = this.#installed.map(({ name, version }) => `${name} ${version}`);
    this.#logger.info(`Started ${started.join(', ')}.`);
    this.#markReady();
    setTimeout(() => this.#log.open(), OPEN_LOG_MS).unref();
  }

  async #followFolder(): Promise<void> {
    if (!this.#isStopping) await this.#folder.follow();
    this.#configuration.expectsBundles = false;
    // Starting nothing has the settings judged again, and tells `Components.watch` of what `brokenBundles` now says.
    if (!this.#isStopping) await this.#runtime.start([]);
  }

  #stopWithin(ms: number, because: string): void {
    if (!this.#isStopping) this.#logger.info(`Stopping because ${because}.`);
    this.#deadline = Math.min(this.#deadline, performance.now() + ms);
    this.#markStopping();
  }

  #sayHowToAttach(): void {
    const folder = shownPath(this.dataDir);
    const quoted = /^[\w./-]+$/.test(folder) ? folder : `'${folder.replaceAll("'", `'\\''`)}'`;
    this.#logger.error(
      `To attach to the hub that runs there: ${this.app.plan.program} shell --data ${quoted}`,
    );
  }

  readonly #onSignal = (signal: string): void =>
    this.#stopWithin(this.#isStopping ? 0 : PATIENCE_MS.signal, `of ${signal}`);

  readonly #reload = (): void => {
    this.#logger.info('Reading the settings again because of SIGHUP.');
    void this.#configuration.reload();
  };
}
