import { ChatError, type Configuration, type ConfigurationInfo, type Settings } from '@chat/api';
import type { LoadedBundle, Runtime } from '@chat/runtime';

/** The `Configuration` service of a test hub. It has no files, so a test edits through `TestHub.configure`. */
export class MemoryConfiguration implements Configuration {
  readonly #given = new Map<string, Settings>();
  readonly #supplied = new Map<string, Settings>();
  #applied = new Map<string, Settings>();
  readonly #watchers = new Set<() => void>();
  #pids: string[] = [];

  constructor(private readonly runtime: Runtime) {}

  declare(bundles: readonly LoadedBundle[]): void {
    const components = bundles.flatMap(({ bundle }) => bundle.components);
    this.#pids = [...new Set(components.flatMap(({ config }) => config?.pid ?? []))];
    void this.#apply();
  }

  give(pid: string, settings: Settings | undefined): Promise<void> {
    if (settings) this.#given.set(pid, { ...settings });
    else this.#given.delete(pid);
    return this.#apply();
  }

  supply(pid: string, settings: Settings): () => void {
    this.#supplied.set(pid, settings);
    void this.#apply();
    return () => {
      if (this.#supplied.get(pid) === settings) this.#supplied.delete(pid);
      void this.#apply();
    };
  }

  list(): ConfigurationInfo[] {
    return [...this.#applied].map(([pid, given]) => {
      const settings = Object.entries(given).map(([key, value]) => ({
        key,
        value: String(value),
        source: 'test',
      }));
      return { pid, settings, problem: undefined };
    });
  }

  pids(): readonly string[] {
    return this.#pids;
  }

  isConfigured(pid: string): boolean {
    return [...this.#given.keys()].some((given) => given === pid || given.startsWith(`${pid}~`));
  }

  watch(changed: () => void): () => void {
    this.#watchers.add(changed);
    return () => void this.#watchers.delete(changed);
  }

  readonly describe = needsLauncher;
  readonly set = needsLauncher;
  readonly delete = needsLauncher;

  #apply(): Promise<void> {
    const before = this.#applied;
    const supplied = [...this.#supplied].filter(([pid]) => !this.isConfigured(pid));
    this.#applied = new Map([...supplied, ...this.#given]);
    for (const pid of new Set([...before.keys(), ...this.#applied.keys()])) {
      const settings = this.#applied.get(pid);
      if (settings !== before.get(pid)) this.runtime.configure(pid, settings && { settings });
    }
    for (const changed of [...this.#watchers]) changed();
    return this.runtime.settled();
  }
}

export function needsLauncher(): never {
  const reason = 'A test hub has no config files and loads no code. Start a real app for that.';
  throw new ChatError('NEEDS_LAUNCHER', reason);
}
