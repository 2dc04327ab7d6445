import { type Bundle, type BundleInfo, type Bundles, ChatError, describeError, didYouMean } from '@chat/api';
import type { Container } from './container.js';

/** A bundle whose code is in memory. */
export interface LoadedBundle {
  readonly name: string;
  readonly version: string;
  readonly bundle: Bundle;
}

/** The I/O behind `Bundles`, which is the host's job. */
export interface BundleSource<B extends LoadedBundle = LoadedBundle> {
  load(location: string): Promise<B>;
  /** Loads the current code of a bundle, past any cache. */
  reload(previous: B): Promise<B>;
  /** Called with all installed bundles after each change and before anything starts, to configure them. */
  prepare(installed: readonly B[]): Promise<void>;
}

interface Row {
  readonly id: number;
  loaded: LoadedBundle;
  active: boolean;
}

/** The installed bundles. Operations run one after another, so that each sees a settled hub. */
export class BundleTable implements Bundles {
  readonly rows = new Set<Row>();
  #lastId = 0;
  #latest: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly container: Container,
    private readonly source: BundleSource,
  ) {}

  list(): BundleInfo[] {
    return [...this.rows].map(describe);
  }

  /** Installs bundles and starts them together. */
  launch(bundles: readonly LoadedBundle[]): Promise<void> {
    return this.#inTurn(() => this.#install(bundles));
  }

  install(location: string): Promise<BundleInfo> {
    return this.#inTurn(async () => {
      const loaded = await this.source.load(location);
      await this.#install([loaded]);
      return describe(this.#find(loaded.name));
    });
  }

  start(bundle: string): Promise<BundleInfo> {
    return this.#operate(bundle, (row) => this.#start([row]));
  }

  stop(bundle: string): Promise<BundleInfo> {
    return this.#operate(bundle, (row) => this.#stop(row));
  }

  uninstall(bundle: string): Promise<BundleInfo> {
    return this.#operate(bundle, async (row) => {
      await this.#stop(row);
      this.rows.delete(row);
      await this.#prepare();
    });
  }

  update(bundle: string): Promise<BundleInfo> {
    return this.#operate(bundle, async (row) => {
      const { loaded: old, active } = row;
      const brokenBefore = this.#broken(row);
      try {
        await this.#replace(row, await this.source.reload(old), active);
        for (const [name, problem] of this.#broken(row)) {
          if (!brokenBefore.has(name)) throw new Error(`${name} did not start: ${problem}`);
        }
      } catch (error) {
        if (row.loaded !== old) await this.#replace(row, old, active);
        const cause = describeError(error).replace(/\.$/, '');
        throw new ChatError('UPDATE_FAILED', `${cause}. ${old.name} ${old.version} stays in use.`);
      }
    });
  }

  async #install(bundles: readonly LoadedBundle[]): Promise<void> {
    const twice = bundles.find(({ name }) => [...this.rows].some(({ loaded }) => loaded.name === name));
    if (twice) {
      throw new ChatError(
        'ALREADY_INSTALLED',
        `${twice.name} is installed. To load it again: update ${twice.name}`,
      );
    }
    const rows = bundles.map((loaded) => ({ id: ++this.#lastId, loaded, active: false }));
    for (const row of rows) this.rows.add(row);
    try {
      await this.#prepare();
      await this.#start(rows);
    } catch (error) {
      for (const row of rows) if (!row.active) this.rows.delete(row);
      await this.#prepare();
      throw error;
    }
  }

  async #replace(row: Row, loaded: LoadedBundle, active: boolean): Promise<void> {
    await this.#stop(row);
    row.loaded = loaded;
    await this.#prepare();
    if (active) await this.#start([row]);
  }

  async #start(rows: readonly Row[]): Promise<void> {
    for (const row of rows) {
      if (!row.active) this.container.add(row.loaded.name, row.loaded.bundle.components);
      row.active = true;
    }
    await this.container.settled();
  }

  async #stop(row: Row): Promise<void> {
    row.active = false;
    this.container.remove(row.loaded.name);
    await this.container.settled();
  }

  #prepare(): Promise<void> {
    return this.source.prepare([...this.rows].map(({ loaded }) => loaded));
  }

  #broken({ loaded }: Row): Map<string, string> {
    const broken = [...this.container.instances.values()].filter(
      ({ bundle, state }) => bundle === loaded.name && (state === 'failed' || state === 'misconfigured'),
    );
    return new Map(broken.map(({ name, problem = '' }) => [name, problem]));
  }

  #find(bundle: string): Row {
    const rows = [...this.rows];
    const row = rows.find(({ id, loaded }) => loaded.name === bundle || String(id) === bundle);
    if (row) return row;
    const names = rows.map(({ loaded }) => loaded.name);
    const hint = didYouMean(names.find((name) => name.endsWith(`/${bundle}`)) ?? bundle, names);
    throw new ChatError('UNKNOWN_BUNDLE', `There is no bundle "${bundle}".${hint || ' "lb" lists them.'}`);
  }

  #operate(bundle: string, operation: (row: Row) => Promise<void>): Promise<BundleInfo> {
    return this.#inTurn(async () => {
      const row = this.#find(bundle);
      await operation(row);
      return describe(row);
    });
  }

  #inTurn<T>(operation: () => Promise<T>): Promise<T> {
    const result = this.#latest.then(operation).finally(() => this.container.events.emit('changed'));
    this.#latest = result.catch(() => undefined);
    return result;
  }
}

function describe({ id, loaded: { name, version }, active }: Row): BundleInfo {
  return { id, name, version, state: active ? 'active' : 'stopped' };
}
