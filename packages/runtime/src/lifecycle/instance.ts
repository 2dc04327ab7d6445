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
import { type DeclaredReference, referencesOf } from '../services/reference.js';
import type { Provider } from '../services/registration.js';
import type { Registry } from '../services/registry.js';
import { Activation } from './activation.js';
import { Bindings } from './bindings.js';
import { LiveView } from './live-view.js';
import { isPromise, withTimeLimit } from './time-limit.js';

/** A PID's settings, or why it has no usable ones. Each change is a new object. */
export type Config = { readonly settings: Settings } | { readonly problem: string };

/** What all instances of a runtime share. */
export interface Environment {
  readonly registry: Registry;
  readonly configs: ReadonlyMap<string, Config>;
  /** What users switched on or off, by the name of a component or of a factory instance. */
  readonly enabled: ReadonlyMap<string, boolean>;
  readonly activationMs: number;
  readonly cleanUpMs: number;
  readonly retry: Backoff;
  logger(source: string): Logger;
  /** Asks for `dueTransition` to be called soon on these. */
  review(instances: Iterable<Instance>): void;
}

/** One component with one configuration: a state machine that has at most one transition in flight. */
export class Instance implements Provider {
  readonly name: string;
  readonly pid: string | undefined;
  readonly references: readonly DeclaredReference[];
  readonly provides: readonly string[];
  readonly bindings: Bindings;
  readonly log: Logger;
  phase: 'down' | 'activating' | 'up' | 'modifying' | 'deactivating' = 'down';
  /** Its bundle or the hub is stopping. */
  retired = false;
  /** Why a lazy instance should not run. `reviewLazy` sets it. */
  dormant: 'idle' | 'waiting' | undefined;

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
    private readonly environment: Environment,
  ) {
    this.name = component.name + suffix;
    this.pid = component.config && component.config.pid + suffix;
    this.references = referencesOf(component);
    this.provides = component.provides?.map(({ id }) => id) ?? [];
    this.dormant = component.lazy ? 'idle' : undefined;
    this.bindings = new Bindings(this, environment.registry);
    this.log = environment.logger(this.name);
  }

  get config(): Config | undefined {
    return this.pid === undefined ? undefined : this.environment.configs.get(this.pid);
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

  /** The mandatory references, or the 0..1 ones, that nothing satisfies. */
  missing(kind?: 'optional'): DeclaredReference[] {
    return this.references.filter(
      (reference) =>
        (kind ? reference.cardinality === '0..1' : reference.mandatory) &&
        !this.environment.registry.best(reference),
    );
  }

  uses(kind: 'mandatory' | 'optional'): Provider[] {
    const optional = this.references.filter(
      ({ cardinality }) => cardinality === '0..1' && this.phase !== 'down',
    );
    const used =
      kind === 'mandatory'
        ? this.bindings.held.values()
        : optional.map((one) => this.environment.registry.best(one));
    return [...used].flatMap((registration) => registration?.provider ?? []);
  }

  /** What keeps it from running, whatever other components do. */
  ownObstacle(): ComponentState | undefined {
    const { config } = this;
    const { enabled } = this.environment;
    if (this.retired || (enabled.get(this.name) ?? enabled.get(this.component.name)) === false)
      return 'disabled';
    if (!config && (this.suffix || this.component.config?.required)) return 'unconfigured';
    const invalid = this.#invalid !== undefined && config === this.#applied;
    return invalid || (config && 'problem' in config) ? 'misconfigured' : undefined;
  }

  /** Compares what is with what should be, and names the transition that is due. */
  dueTransition(): 'activate' | 'modify' | 'deactivate' | undefined {
    const configChanged = this.config !== this.#applied;
    if (configChanged) this.#invalid = undefined;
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
    const { registry, activationMs, cleanUpMs } = this.environment;
    const activation = (this.#activation = new Activation(this, registry, cleanUpMs));
    this.phase = 'activating';
    for (const reference of this.references) if (reference.mandatory) this.bindings.bind(reference);
    let configured = false;
    try {
      const config = this.component.config && (await this.#readConfig());
      configured = true;
      if (this.component.config && !this.#isWanted(activation)) return await this.deactivate();
      const result = this.#callActivate(activation, config);
      if (isPromise(result)) await withTimeLimit(activationMs, 'its activation', result);
    } catch (error) {
      if (!configured) this.#rejectConfig(error);
      else if (!activation.doomed) this.#fail(error);
      return this.deactivate();
    }
    const isOutdated = this.config !== this.#applied && !activation.modifiedHook;
    if (isOutdated || !this.#isWanted(activation)) return this.deactivate();
    if (this.#failure) this.log.info('Started after all.');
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
      if (!(await withTimeLimit(this.environment.activationMs, 'taking them', taken)))
        activation.doomed = true;
    } catch (error) {
      this.log.info(`Restarting for the new settings: ${describeError(error)}`);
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
    return this.ownObstacle() ?? this.dormant ?? (this.missing().length > 0 ? 'waiting' : undefined);
  }

  /** Looks once more, because a change from the last moment has not been through `dueTransition` yet. */
  #isWanted(activation: Activation): boolean {
    return !activation.doomed && !this.#obstacle() && this.bindings.refresh();
  }

  async #readConfig(): Promise<unknown> {
    const config = (this.#applied = this.config);
    const schema = this.component.config?.schema;
    const settings = config && 'settings' in config ? config.settings : {};
    return (
      schema &&
      withTimeLimit(this.environment.activationMs, 'checking the settings', parseSettings(schema, settings))
    );
  }

  #callActivate(activation: Activation, config: unknown): unknown {
    const needs: Record<string, unknown> = {};
    for (const reference of this.references) {
      needs[reference.name] =
        reference.cardinality === '1..1'
          ? this.bindings.held.get(reference)?.value
          : new LiveView(reference, this.environment.registry, activation, this.log);
    }
    const { provide, defer, controller } = activation;
    const modified = (hook: Activation['modifiedHook']): void => void (activation.modifiedHook = hook);
    const { name, log } = this;
    return this.component.activate(needs, {
      name,
      config,
      log,
      signal: controller.signal,
      provide,
      defer,
      modified,
    });
  }

  #rejectConfig(error: unknown): void {
    this.#invalid = describeError(error);
    this.log.warn(`Not started, because of its settings: ${this.#invalid}`);
  }

  #fail(error: unknown): void {
    const reason = describeError(error).replace(/\.$/, '');
    const count = (this.#failure?.count ?? 0) + 1;
    this.log[reason === this.#failure?.reason ? 'debug' : 'error'](
      `Failed to start: ${reason}. It will be tried again.`,
    );
    if (count === 1 && error instanceof Error && error.stack) this.log.debug(error.stack);
    const retry = (): void => {
      if (this.#failure) this.#failure.retry = undefined;
      this.environment.review([this]);
    };
    this.#failure = { reason, count, retry: setTimeout(retry, backoffDelay(count, this.environment.retry)) };
  }

  #clearFailure(): void {
    clearTimeout(this.#failure?.retry);
    this.#failure = undefined;
  }
}
