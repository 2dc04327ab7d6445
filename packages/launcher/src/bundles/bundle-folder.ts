import { join, resolve } from 'node:path';
import { type BrokenBundle, describeError, type Logger } from '@chat/api';
import { codeFiles, entriesOf, fingerprintOf, shownPath, type Watched } from '@chat/api/files';
import type { Runtime } from '@chat/runtime';
import { nameOf, type Package } from './bundle-loader.js';

/** A bundle's other files are its data, which it may well write itself. */
const CODE = /\.[mc]?[jt]s$|^package\.json$/;

/** The absolute path of each bundle in `etc/bundles`. A script of another kind is listed too, to be told why it is none. */
export function listBundleFolder(etc: string): string[] {
  const folder = resolve(etc, 'bundles');
  return entriesOf(folder)
    .filter((entry) => !entry.isFile() || /\.[mc]?[jt]s(\.txt)?$/i.test(entry.name))
    .filter(({ name }) => !/\.d\.[mc]?ts$/.test(name))
    .map(({ name }) => join(folder, name));
}

/** `etc/bundles`: keeps the installed bundles in step with what is in it. */
export class BundleFolder implements Watched {
  readAt = '';
  /** The fingerprint of each entry when it was last tried, by path. */
  #tried = new Map<string, string>();
  /** What went wrong with each entry, and the version of it that ran on, if any. */
  readonly #failures = new Map<string, { problem: string; running: Package | undefined }>();

  constructor(
    private readonly etc: string,
    private readonly bundles: Runtime<Package>['bundles'],
    private readonly ofApp: readonly Package[],
    private readonly log: Logger,
  ) {}

  fingerprint(): string {
    try {
      return [...this.#scan()].join();
    } catch (error) {
      return describeError(error);
    }
  }

  broken(): BrokenBundle[] {
    // Another version in use means that somebody has mended it by hand, with `update`.
    return [...this.#failures]
      .filter(([path, { running }]) => this.#installedFrom(path) === running)
      .map(([path, { problem, running }]) => ({ name: running?.name ?? nameOf(path), problem }));
  }

  /** Installs what is new, updates what has changed, and uninstalls what is gone. */
  async follow(): Promise<void> {
    this.readAt = this.fingerprint();
    // A folder that cannot be read says nothing about its bundles, so they run on.
    await this.#attempt(resolve(this.etc, 'bundles'), async () => {
      const before = this.#tried;
      this.#tried = this.#scan();
      for (const path of before.keys())
        if (!this.#tried.has(path)) await this.#attempt(path, () => this.#remove(path));
      for (const [path, fingerprint] of this.#tried) {
        // Another entry may have held its name.
        const mayFitNow = this.#failures.has(path) && !this.#installedFrom(path);
        if (fingerprint !== before.get(path) || mayFitNow) await this.#attempt(path, () => this.#load(path));
      }
    });
  }

  #scan(): Map<string, string> {
    const filesOf = (path: string): string[] => {
      const files = codeFiles(path, CODE);
      return files.length > 0 ? files : [path];
    };
    return new Map(listBundleFolder(this.etc).map((path) => [path, fingerprintOf(filesOf(path))]));
  }

  async #load(path: string): Promise<void> {
    const { bundles, ofApp, log } = this;
    const running = this.#installedFrom(path);
    if (running)
      return log.info(`Updated ${(await bundles.update(running.name)).name} from ${shownPath(path)}.`);
    const name = nameOf(path);
    const namesake = bundles.loaded().find((other) => other.name === name);
    if (namesake && (ofApp.some((other) => other.name === name) || this.#tried.has(namesake.location)))
      throw new Error(`${shownPath(path)} is not installed, as another bundle is called ${name}. Rename it.`);
    // It was tried out with `install`, and is now here to stay.
    if (namesake) await bundles.uninstall(name);
    await bundles.install(path);
    log.info(`Installed ${name} from ${shownPath(path)}.`);
  }

  async #remove(path: string): Promise<void> {
    const running = this.#installedFrom(path);
    if (!running) return;
    await this.bundles.uninstall(running.name);
    this.log.info(`Uninstalled ${running.name}, as ${shownPath(path)} is gone.`);
  }

  async #attempt(path: string, step: () => Promise<void>): Promise<void> {
    try {
      await step();
      this.#failures.delete(path);
    } catch (error) {
      const problem = describeError(error);
      if (problem !== this.#failures.get(path)?.problem) this.log.error(problem);
      this.#failures.set(path, { problem, running: this.#installedFrom(path) });
    }
  }

  #installedFrom(path: string): Package | undefined {
    return this.bundles.loaded().find(({ location }) => location === path);
  }
}
