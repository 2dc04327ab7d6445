import {
  type Backoff,
  backoffDelay,
  type Component,
  type ComponentState,
  describeError,
  type Logger,
  parseSettings,
  type Settings,
} from '@chat/api';
import { Activation } from './activation.js';
import { Bindings } from './bindings.js';
import { LiveView } from './live-view.js';
import { type DeclaredReference, referencesOf } from './reference.js';
import type { Registry } from './registry.js';
import { isPromise, within } from './time-limit.js';

/** A PID's settings, or why it has no usable ones. Each change is a new object. */
export type Config = { readonly settings: Settings } | { readonly problem: string };

/** What all instances of a runtime share. */
export interface Surroundings {
  readonly registry: Registry;
  readonly configs: ReadonlyMap<string, Config>;
  /** Names of components and of factory instances. */
  readonly disabled: ReadonlySet<string>;
  readonly activationMs: number;
  readonly cleanUpMs: number;
  readonly retry: Backoff;
  logger(source: string): Logger;
  /** Asks for `step` to be called soon on these. */
  review(instances: Iterable<Instance>): void;
}

/** One component with one configuration: a state machine that has at most one transition in flight. */
export class Instance {
  readonly name: string;
  readonly pid: string | undefined;
  readonly references: readonly DeclaredReference[];
  readonly provides: readonly string[];
  readonly bindings: Bindings;
  phase: 'down' | 'activating' | 'up' | 'modifying' | 'deactivating' = 'down';
  /** Its bundle or the hub is stopping. */
  retired = false;
  /** It could run if the lazy components that it needs did. */
  viable = false;
  /** It keeps the lazy components that it refers to running. */
  demanding = false;

  readonly #log: Logger;
  #activation: Activation | undefined;
  /** The configuration of the latest attempt. */
  #applied: Config | undefined;
  #invalid: string | undefined;
  #failure:
    { readonly reason: string; readonly count: number; retry: NodeJS.Timeout | undefined } | undefined;

  constructor(
    readonly component: Component,
    readonly bundle: string,
    /** `~name` for a factory configuration, otherwise empty. */
    readonly suffix: string,
    private readonly around: Surroundings,
  ) {
    this.name = component.name + suffix;
    this.pid = component.config && component.config.pid + suffix;
    this.references = referencesOf(component);
    this.provides = component.provides?.map(({ id }) => id) ?? [];
    this.bindings = new Bindings(this, around.registry);
    this.#log = around.logger(this.name);
  }

  get config(): Config | undefined {
    return this.pid === undefined ? undefined : this.around.configs.get(this.pid);
  }

  /** Derived, never stored, so it cannot go stale. */
  get state(): ComponentState {
    if (this.phase === 'up' || this.phase === 'modifying') return 'active';
    if (this.phase !== 'down') return this.phase;
    return this.#obstacle() ?? (this.#failure?.retry ? 'failed' : 'activating');
  }

  /** Why it is `misconfigured` or `failed`. */
  get problem(): string | undefined {
    const { config } = this;
    return config && 'problem' in config ? config.problem : (this.#invalid ?? this.#failure?.reason);
  }

  /** The mandatory references that nothing satisfies. */
  missing(): DeclaredReference[] {
    return this.references.filter(
      (reference) => reference.mandatory && !this.around.registry.best(reference),
    );
  }

  /** Compares what is with what should be, and names the transition that is due. */
  step(): 'activate' | 'modify' | 'deactivate' | undefined {
    const configChanged = this.config !== this.#applied;
    if (configChanged) this.#invalid = undefined;
    this.#spreadDemand();
    const obstacle = this.#obstacle();
    if (obstacle || configChanged) this.#clearFailure();

    const activation = this.#activation;
    if (!activation) return obstacle || this.#failure?.retry ? undefined : 'activate';
    if (obstacle || !this.bindings.refresh()) activation.doomed = true;
    if (this.phase === 'activating' && activation.doomed) activation.abort();
    if (this.phase !== 'up') return undefined;
    if (activation.doomed) return 'deactivate';
    if (configChanged) return activation.modifiedHook ? 'modify' : 'deactivate';
    return undefined;
  }

  async activate(): Promise<void> {
    const { registry, activationMs, cleanUpMs } = this.around;
    const activation = (this.#activation = new Activation(this, registry, this.#log, cleanUpMs));
    this.phase = 'activating';
    this.bindings.bind();
    let configured = false;
    try {
      const config = this.component.config && (await this.#readConfig());
      configured = true;
      const result = this.component.activate(this.#inject(activation), activation.context(config));
      if (isPromise(result)) await within(activationMs, 'its activation', result);
    } catch (error) {
      if (!configured) this.#rejectConfig(error);
      else if (!activation.doomed) this.#fail(error);
      return this.deactivate();
    }
    // Look once more: a change from the last moment has not been through `step` yet.
    if (activation.doomed || this.#obstacle() || !this.bindings.refresh()) return this.deactivate();
    if (this.#failure) this.#log.info('Started after all.');
    this.#clearFailure();
    this.phase = 'up';
    activation.publish();
  }

  async modify(): Promise<void> {
    const activation = this.#activation;
    if (!activation?.modifiedHook) return;
    this.phase = 'modifying';
    try {
      const taken = activation.modifiedHook(await this.#readConfig());
      if (!(await within(this.around.activationMs, 'taking them', taken))) activation.doomed = true;
    } catch (error) {
      this.#log.info(`Restarting for the new settings: ${describeError(error)}`);
      activation.doomed = true;
    }
    this.phase = 'up';
  }

  async deactivate(): Promise<void> {
    this.phase = 'deactivating';
    await this.#activation?.undo();
    this.#activation = undefined;
    this.bindings.release();
    this.phase = 'down';
  }

  #obstacle(): ComponentState | undefined {
    const own = this.#ownObstacle();
    if (own) return own;
    if (this.component.lazy && this.viable && !this.demanding) return 'idle';
    return this.missing().length > 0 || !this.viable ? 'waiting' : undefined;
  }

  #ownObstacle(): ComponentState | undefined {
    const { config } = this;
    const { disabled } = this.around;
    if (this.retired || disabled.has(this.name) || disabled.has(this.component.name)) return 'disabled';
    if (!config && (this.suffix || this.component.config?.required)) return 'unconfigured';
    const invalid = this.#invalid !== undefined && config === this.#applied;
    return invalid || (config && 'problem' in config) ? 'misconfigured' : undefined;
  }

  /** Viability spreads from lazy providers to their consumers, and demand the other way. */
  #spreadDemand(): void {
    const { registry } = this.around;
    const { viable, demanding } = this;
    const { lazy } = this.component;
    const others = (among: Iterable<Instance>, flag: 'viable' | 'demanding'): boolean =>
      [...among].some((other) => other !== this && other[flag]);
    this.viable =
      !this.#ownObstacle() &&
      this.missing().every(({ service }) => others(registry.slot(service).lazyProviders, 'viable'));
    this.demanding =
      this.viable && (!lazy || this.provides.some((id) => others(registry.slot(id).consumers, 'demanding')));
    if (lazy && viable !== this.viable) {
      for (const id of this.provides) this.around.review(registry.slot(id).consumers);
    }
    if (demanding !== this.demanding) {
      for (const { service } of this.references) this.around.review(registry.slot(service).lazyProviders);
    }
  }

  async #readConfig(): Promise<unknown> {
    const config = (this.#applied = this.config);
    const schema = this.component.config?.schema;
    const settings = config && 'settings' in config ? config.settings : {};
    return (
      schema && within(this.around.activationMs, 'checking the settings', parseSettings(schema, settings))
    );
  }

  #inject(activation: Activation): Record<string, unknown> {
    const needs: Record<string, unknown> = {};
    for (const reference of this.references) {
      needs[reference.name] =
        reference.cardinality === '1..1'
          ? this.bindings.held.get(reference)?.value
          : new LiveView(reference, this.around.registry, activation, this.#log);
    }
    return needs;
  }

  #rejectConfig(error: unknown): void {
    this.#invalid = describeError(error);
    this.#log.warn(`Not started, because of its settings: ${this.#invalid}`);
  }

  #fail(error: unknown): void {
    const reason = describeError(error).replace(/\.$/, '');
    const count = (this.#failure?.count ?? 0) + 1;
    this.#log[reason === this.#failure?.reason ? 'debug' : 'error'](
      `Failed to start: ${reason}. It will be tried again.`,
    );
    if (count === 1 && error instanceof Error && error.stack) this.#log.debug(error.stack);
    const retry = (): void => {
      if (this.#failure) this.#failure.retry = undefined;
      this.around.review([this]);
    };
    this.#failure = { reason, count, retry: setTimeout(retry, backoffDelay(count, this.around.retry)) };
  }

  #clearFailure(): void {
    clearTimeout(this.#failure?.retry);
    this.#failure = undefined;
  }
}
