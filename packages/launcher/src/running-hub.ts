import { EventEmitter, once } from 'node:events';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  ChatBroker,
  Configuration,
  createStatus,
  describeError,
  Hub,
  Log,
  Status,
  Terminal,
} from '@chat/api';
import { shownPath, watchFiles } from '@chat/api/files';
import { Runtime } from '@chat/runtime';
import { BundleFolder } from './bundles/bundle-folder.js';
import { loadBundle, type Package } from './bundles/bundle-loader.js';
import type { App } from './bundles/candidates.js';
import { LiveConfiguration } from './config/live-configuration.js';
import type { Sources } from './config/sources.js';
import type { Flags } from './flags.js';
import { awaitLastDeliveries } from './last-deliveries.js';
import { HubLog } from './log/hub-log.js';
import { takeOverProcess } from './process-events.js';

/** How long a stop waits for undelivered messages: at the end of input, and on a signal. */
const PATIENCE_MS = { stop: 30_000, signal: 3_000 };
/** Loading winston holds the hub up, so commands that already wait are answered first. */
const OPEN_LOG_MS = 50;
const ASKED = 'a bundle asked for it, as the shell does on "exit" and at the end of input';

/** The host: it ties runtime, configuration and log together, and owns the process. Resolves to the exit status. */
export async function runHub({ plan, chosen, broken }: App, sources: Sources, flags: Flags): Promise<number> {
  const stages = new EventEmitter<{ ownsDataDir: [boolean]; ready: []; stopping: [] }>();
  const ofApp = chosen.map(({ loaded }) => loaded);
  const unwatchers: (() => void)[] = [];
  let [deadline, status, hasFailed] = [Infinity, 0, false];
  const isStopping = (): boolean => deadline !== Infinity;

  const hub: Hub = {
    dataDir: resolve(flags.data),
    bundlesDir: shownPath(resolve(flags.etc, 'bundles')),
    headless: flags.headless === true || plan.headless,
    ready: once(stages, 'ready').then(() => undefined),
    announce: (text) => log.announce(text),
    mask: (text) => configuration.mask(text),
    brokenBundles() {
      const installed = runtime.bundles.list().map(({ name }) => name);
      return [...broken.filter(({ name }) => !installed.includes(name)), ...folder.broken()];
    },
    stop(outcome = 0) {
      if (typeof outcome === 'number') {
        status ||= outcome;
        return stopWithin(PATIENCE_MS.stop, ASKED);
      }
      logger.error(outcome);
      hasFailed = true;
      stopWithin(0, 'of that failure');
      // Now, before whatever is due to start next connects anywhere.
      void runtime.stop();
    },
  };
  const log: HubLog = new HubLog({
    dataDir: hub.dataDir,
    headless: hub.headless,
    mask: hub.mask,
    ownsDataDir: once(stages, 'ownsDataDir').then(([owns]) => owns === true),
    level: flags['log-level'],
    format: flags['log-format'],
    terminals: () => runtime.lookup(Terminal),
  });
  const logger = log.logger('hub');
  const runtime: Runtime<Package> = new Runtime<Package>({
    logger: (source) => log.logger(source),
    mask: hub.mask,
    configFile: (pid) => shownPath(join(flags.etc, `${pid}.cfg`)),
    source: {
      load: (location) => loadBundle(location, plan.folders, true),
      reload: ({ location }) => loadBundle(location, plan.folders, true),
      prepare: (installed) => configuration.declare(installed),
    },
  });
  const configuration = new LiveConfiguration(sources, runtime, log.logger('config'));
  const folder = new BundleFolder(flags.etc, runtime.bundles, ofApp, log.logger('bundles'));
  runtime.provide(Hub, hub);
  runtime.provide(Log, log);
  runtime.provide(Status, createStatus(runtime.lookup));
  runtime.provide(Configuration, configuration);

  async function start(): Promise<void> {
    for (const { problem } of broken) logger.error(problem);
    // The watcher's timer is also what keeps a hub alive that has nothing else to do.
    unwatchers.push(watchFiles(sources, () => configuration.reload()));
    configuration.expectsBundles = folder.fingerprint() !== folder.readAt;
    await runtime.start(ofApp);
    // By now the journal has taken the folder's lock, or has stopped this hub.
    if (!hasFailed) stages.emit('ownsDataDir', true);
    // After the app's own, so that no bundle in the folder can keep those from starting.
    if (configuration.expectsBundles) await followFolder();
    if (isStopping()) return;
    unwatchers.push(watchFiles(folder, followFolder));
    const started = runtime.bundles.list().map(({ name, version }) => `${name} ${version}`);
    logger.info(`Started ${started.join(', ')}.`);
    stages.emit('ready');
    setTimeout(() => log.open(), OPEN_LOG_MS).unref();
  }

  async function followFolder(): Promise<void> {
    if (!isStopping()) await folder.follow();
    configuration.expectsBundles = false;
    // Starting nothing has the settings judged again, and tells `Components.watch` of what `brokenBundles` now says.
    if (!isStopping()) await runtime.start([]);
  }

  function stopWithin(ms: number, because: string): void {
    if (!isStopping()) logger.info(`Stopping because ${because}.`);
    deadline = Math.min(deadline, performance.now() + ms);
    stages.emit('stopping');
  }

  async function shutDown(): Promise<number> {
    const [broker] = runtime.lookup(ChatBroker);
    if (broker && !hasFailed) await awaitLastDeliveries(broker, () => deadline, hub);
    for (const unwatch of unwatchers) unwatch();
    await runtime.stop();
    // This hub's own socket has gone with its shell, so one that is still there is another hub's.
    const isSecondHub = hasFailed && existsSync(join(hub.dataDir, 'shell.sock'));
    stages.emit('ownsDataDir', !isSecondHub);
    if (isSecondHub)
      logger.error(
        `To attach to the hub that runs there: ${plan.program} shell --data ${asArgument(hub.dataDir)}`,
      );
    logger.info('Stopped.');
    await log.close();
    return hasFailed ? 1 : status;
  }

  const onSignal = (signal: string): void =>
    stopWithin(isStopping() ? 0 : PATIENCE_MS.signal, `of ${signal}`);
  const reload = (): void => {
    logger.info('Reading the settings again because of SIGHUP.');
    void configuration.reload();
  };
  const release = takeOverProcess(logger, onSignal, hub.headless ? reload : undefined);
  start().catch((error: unknown) => hub.stop(describeError(error)));
  return once(stages, 'stopping').then(shutDown).finally(release);
}

/** As it would be typed in the system's shell. */
function asArgument(path: string): string {
  const shown = shownPath(path);
  return /^[\w./-]+$/.test(shown) ? shown : `'${shown.replaceAll("'", `'\\''`)}'`;
}
