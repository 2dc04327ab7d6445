import { isDeepStrictEqual } from 'node:util';
import {
  type Configuration,
  type ConfigurationInfo,
  type Logger,
  MASK,
  SerialQueue,
  type SettingInfo,
  type Settings,
} from '@chat/api';
import type { Config, LoadedBundle, Runtime } from '@chat/runtime';
import { Catalogue } from './catalogue.js';
import { type Edit, editFile } from './cfg-edit.js';
import type { Evaluation } from './evaluation.js';
import { maskOf, review } from './review.js';
import { asText, settingInfo } from './schema-keys.js';
import type { Sources } from './sources.js';

/** How many earlier settings are still masked. A connection that is closing may yet quote them. */
const MOST_REMEMBERED = 200;
const KEPT = 'The previous settings stay in use.';
const DEFAULTS_KEPT = 'The defaults stay in use.';

/** What the user gave a PID: the last settings that were good, and what is wrong with the latest, if anything. */
interface Given {
  readonly good?: Evaluation;
  /** Whether the last good settings are the defaults. */
  readonly isOnDefaults?: boolean;
  readonly problem?: string;
}

/** The `Configuration` service. It follows the sources, and tells the runtime only what has really changed. */
export class LiveConfiguration implements Configuration {
  mask = maskOf([]);
  /** While more bundles are about to be installed, settings that nobody reads are no mistake yet. */
  expectsBundles = false;
  #catalogue = new Catalogue([]);
  #given = new Map<string, Given>();
  readonly #supplied = new Map<string, Settings>();
  /** What the runtime has for each PID. */
  #applied = new Map<string, Config & { order?: string[] }>();
  /** Evaluations by what they hide, oldest first. */
  readonly #masked = new Map<string, Evaluation>();
  #reported = new Set<string>();
  readonly #watchers = new Set<() => void>();
  readonly #queue = new SerialQueue();

  constructor(
    private readonly sources: Sources,
    private readonly runtime: Pick<Runtime, 'configure' | 'settled'>,
    private readonly log: Logger,
  ) {}

  /** Takes note of the installed bundles, whose schemas give the sources their meaning. */
  declare(bundles: readonly LoadedBundle[]): Promise<void> {
    return this.#queue.run(() => this.#evaluate(new Catalogue(bundles)));
  }

  reload(): Promise<void> {
    return this.#queue.run(() => this.#reload());
  }

  list(): ConfigurationInfo[] {
    const given = [...this.#given].map(([pid, { good, problem }]) => ({
      pid,
      settings: good?.shown ?? [],
      problem: problem ?? this.sources.problems[0],
    }));
    const supplied = this.#suppliedInUse().map(([pid, values]) => {
      const declared = this.pids().includes(pid) && this.#catalogue.lookUp(pid).declared;
      const shown = (key: string): string =>
        declared && !declared.keyFor(key)?.shape.writeOnly ? asText(values[key]) : MASK;
      const settings = Object.keys(values).map((key) => ({ key, value: shown(key), source: 'sandbox' }));
      return { pid, settings, problem: undefined };
    });
    return [...given, ...supplied].sort((a, b) => a.pid.localeCompare(b.pid));
  }

  pids(): readonly string[] {
    return this.#catalogue.pids;
  }

  describe(pid: string): SettingInfo[] {
    return this.#catalogue.lookUp(pid).declared.keys?.map(settingInfo) ?? [];
  }

  set(pid: string, values: Readonly<Record<string, string>>): Promise<void> {
    return this.#edit(pid, { set: values });
  }

  delete(pid: string, keys: readonly string[] = []): Promise<void> {
    return this.#edit(pid, { delete: keys });
  }

  isConfigured(pid: string): boolean {
    return [...this.#given.keys()].some((given) => given === pid || given.startsWith(`${pid}~`));
  }

  supply(pid: string, settings: Settings): () => void {
    this.#supplied.set(pid, settings);
    this.#apply();
    return () => {
      if (this.#supplied.get(pid) === settings) this.#supplied.delete(pid);
      this.#apply();
    };
  }

  watch(changed: () => void): () => void {
    // Each in a task of its own, so that one which throws stops no other.
    const tell = (): void => queueMicrotask(() => this.#watchers.has(tell) && changed());
    this.#watchers.add(tell);
    return () => void this.#watchers.delete(tell);
  }

  async #edit(pid: string, edit: Edit): Promise<void> {
    await this.#queue.run(async () => {
      await this.sources.read();
      await editFile(this.sources, this.#catalogue, pid, edit).finally(() => this.#reload());
    });
    await this.runtime.settled();
  }

  async #reload(): Promise<void> {
    await this.sources.read();
    await this.#evaluate();
  }

  async #evaluate(catalogue = this.#catalogue): Promise<void> {
    const { byPid, unread, warnings } = await review(this.sources, catalogue);
    const notes = [
      ...this.sources.problems.map((problem) => `${problem} ${KEPT}`),
      ...(this.expectsBundles ? [] : unread),
      ...warnings,
    ];
    const given = new Map<string, Given>();
    for (const [pid, evaluation] of byPid) {
      this.#masked.set(JSON.stringify([evaluation.secrets, [...evaluation.placeholders]]), evaluation);
      const problem = [...evaluation.problems].slice(0, 5).join(' ');
      const last = this.#given.get(pid) ?? { isOnDefaults: this.#ranOnDefaults(pid) };
      given.set(pid, problem ? { ...last, problem } : { good: evaluation });
      const outcome = last.isOnDefaults ? DEFAULTS_KEPT : `${pid} stays off until that is fixed.`;
      if (problem) notes.push(`${problem} ${last.good ? KEPT : outcome}`);
    }
    for (const key of [...this.#masked.keys()].slice(0, -MOST_REMEMBERED)) this.#masked.delete(key);
    const inUse = [...given.values()].flatMap(({ good }) => good ?? []);
    this.mask = maskOf([...this.#masked.values(), ...inUse]);
    for (const note of notes) if (!this.#reported.has(note)) this.log.warn(note);
    this.#reported = new Set(notes);
    this.#given = given;
    this.#catalogue = catalogue;
    this.#apply();
  }

  /** Not at the start, where a broken `maxDays=0` must not be taken for the default of 90. */
  #ranOnDefaults(pid: string): boolean {
    if (!this.pids().includes(pid)) return false;
    return this.#catalogue.lookUp(pid).declared.declarations.some(({ required }) => !required);
  }

  #suppliedInUse(): [string, Settings][] {
    return [...this.#supplied].filter(([pid]) => !this.isConfigured(pid));
  }

  #apply(): void {
    const before = this.#applied;
    const wanted = (this.#applied = new Map() as typeof before);
    for (const [pid, settings] of this.#suppliedInUse()) wanted.set(pid, { settings });
    for (const [pid, { good, isOnDefaults, problem = '' }] of this.#given)
      if (!isOnDefaults) wanted.set(pid, good ? { settings: good.settings, order: good.order } : { problem });
    for (const pid of new Set([...before.keys(), ...wanted.keys()])) {
      if (isDeepStrictEqual(wanted.get(pid), before.get(pid))) continue;
      this.log.info(wanted.has(pid) ? `New settings for ${pid}.` : `No more settings for ${pid}.`);
      this.runtime.configure(pid, wanted.get(pid));
    }
    for (const tell of this.#watchers) tell();
  }
}
