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
import type { Provider, Registration } from '../services/registration.js';
import type { Registry } from '../services/registry.js';
import { Activation } from './activation.js';
import { Bindings } from './bindings.js';
import { LiveView } from './live-view.js';
import { isPromise, withTimeLimit } from './time-limit.js';

/** A PID's settings, or why it has no usable ones. Each change is a new object. */
export type Config = { readonly settings?: Settings; readonly problem?: string };

/** How components are logged, timed and retried. */
export interface InstanceOptions {
  readonly logger: (source: string) => Logger;
  /** The time limit of `activate` and `modified`. Default: 10 s. */
  readonly activationMs?: number;
  /** The time limit of a component's clean-up. Default: 5 s. */
  readonly cleanUpMs?: number;
  /** The pauses before a failed activation is tried again. Default: from 1 s up to a minute. */
  readonly retry?: Backoff;
}

/** What all instances of a runtime share. */
export interface Environment {
  readonly options: InstanceOptions;
  readonly registry: Registry;
  readonly configs: ReadonlyMap<string, Config>;
  /** What users switched on or off, by the name of a component or of a factory instance. */
  readonly enabled: ReadonlyMap<string, boolean>;
  /** `review` has `dueTransition` called soon. */
  readonly scheduler: { review(instances: Iterable<Instance>): void };
}

/** One component with one configuration: a state machine, whose transitions the scheduler runs one at a time. */
export class Instance implements Provider {
  readonly name: string;
  readonly pid: string | undefined;
  readonly references: readonly DeclaredReference[];
  readonly provides: readonly string[];
  readonly log: Logger;
  /** Undefined while it is down. */
  activation: Activation | undefined;
  /** Its bundle or the hub is stopping. */
  retired = false;
  /** Why a lazy instance should not run. `reviewLazy` sets it. */
  dormant: 'idle' | 'waiting' | undefined;

  readonly #bindings: Bindings;
  /** The configuration of the latest attempt, and why the schema refused it. */
  #applied: { config?: Config | undefined; refusal?: string } = {};
  #failure: { readonly reason: string; readonly count: number; retry?: NodeJS.Timeout } | undefined;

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
    this.#bindings = new Bindings(this, environment.registry);
    this.log = environment.options.logger(this.name);
  }

  get config(): Config | undefined {
    return this.pid === undefined ? undefined : this.environment.configs.get(this.pid);
  }

  /** Derived, never stored, so it cannot go stale. */
  get state(): ComponentState {
    return this.activation?.phase ?? this.#obstacle ?? (this.#failure?.retry ? 'failed' : 'activating');
  }

  /** Why it is `misconfigured` or `failed`. */
  get problem(): string | undefined {
    return this.#configProblem ?? this.#failure?.reason;
  }

  /** The mandatory references, or the 0..1 ones, that nothing satisfies. */
  missing(kind: 'mandatory' | 'optional' = 'mandatory'): DeclaredReference[] {
    return this.references.filter((each) => each[kind] && !this.environment.registry.best(each));
  }

  /** The services that it uses for a reference, or could use now. */
  servedBy(reference: DeclaredReference): Registration[] {
    if (reference.cardinality.endsWith('n')) return this.environment.registry.matching(reference);
    const single = this.#bindings.held.get(reference) ?? this.environment.registry.best(reference);
    return single ? [single] : [];
  }

  uses(kind: 'mandatory' | 'optional'): Provider[] {
    const references = this.activation ? this.references.filter((each) => each[kind]) : [];
    const used = references.map(
      (each) => this.#bindings.held.get(each) ?? this.environment.registry.best(each),
    );
    return used.flatMap((registration) => registration?.provider ?? []);
  }

  /** What keeps it from running, whatever other components do. */
  ownObstacle(): ComponentState | undefined {
    const { enabled } = this.environment;
    if (this.retired || (enabled.get(this.name) ?? enabled.get(this.component.name)) === false)
      return 'disabled';
    if (!this.config && (this.suffix || this.component.config?.required)) return 'unconfigured';
    return this.#configProblem === undefined ? undefined : 'misconfigured';
  }

  /** Compares what is with what should be, and names the transition that is due. */
  dueTransition(): 'activate' | 'modify' | 'deactivate' | undefined {
    const { activation } = this;
    const obstacle = this.#obstacle;
    if (obstacle || this.#hasNewConfig) this.#clearFailure();
    if (!activation) return obstacle || this.#failure?.retry ? undefined : 'activate';
    if (!this.#isWanted(activation)) return 'deactivate';
    if (this.#hasNewConfig) return activation.modifiedHook ? 'modify' : 'deactivate';
    return undefined;
  }

  async activate(): Promise<void> {
    const { registry, options } = this.environment;
    const activation = (this.activation = new Activation(this, registry, options.cleanUpMs));
    for (const reference of this.references) if (reference.mandatory) this.#bindings.bind(reference);
    try {
      const config = this.component.config && (await this.#readConfig());
      // After each wait it looks again, because a change from the last moment has not been reviewed yet.
      if (this.component.config && !this.#isWanted(activation)) return await this.deactivate();
      const context = { name: this.name, log: this.log, config, ...activation.tools };
      const result = this.component.activate(this.#needs(activation), context);
      if (isPromise(result)) await this.#inTime('its activation', result);
    } catch (error) {
      if (!activation.doomed) this.#fail(error);
      return this.deactivate();
    }
    if (this.dueTransition() === 'deactivate') return this.deactivate();
    if (this.#failure) this.log.info('Started after all.');
    this.#clearFailure();
    activation.publish();
  }

  async modify(): Promise<void> {
    try {
      const config = await this.#readConfig();
      if (await this.#inTime('taking them', this.activation?.modifiedHook?.(config))) return;
    } catch (error) {
      this.log.info(`Restarting for the new settings: ${describeError(error)}`);
    }
    this.activation?.doom();
  }

  async deactivate(): Promise<void> {
    await this.activation?.undo();
    this.activation = undefined;
    this.#bindings.release();
  }

  get #hasNewConfig(): boolean {
    return this.config !== this.#applied.config;
  }

  get #configProblem(): string | undefined {
    return this.config?.problem ?? (this.#hasNewConfig ? undefined : this.#applied.refusal);
  }

  get #obstacle(): ComponentState | undefined {
    return this.ownObstacle() ?? this.dormant ?? (this.missing().length > 0 ? 'waiting' : undefined);
  }

  #isWanted(activation: Activation): boolean {
    if (this.#obstacle || !this.#bindings.refresh()) activation.doom();
    return !activation.doomed;
  }

  #inTime<T>(what: string, work: T | PromiseLike<T>): Promise<T> {
    return withTimeLimit(this.environment.options.activationMs ?? 10_000, what, work);
  }

  async #readConfig(): Promise<unknown> {
    const { config } = (this.#applied = { config: this.config });
    const schema = this.component.config?.schema;
    try {
      return await this.#inTime(
        'checking the settings',
        schema && parseSettings(schema, config?.settings ?? {}),
      );
    } catch (error) {
      this.#applied = { config, refusal: describeError(error) };
      this.log.warn(`Not started, because of its settings: ${describeError(error)}`);
      this.activation?.doom();
      throw error;
    }
  }

  #needs(activation: Activation): Record<string, unknown> {
    const injected = (reference: DeclaredReference): unknown =>
      reference.cardinality === '1..1'
        ? this.servedBy(reference)[0]?.value
        : new LiveView(reference, activation);
    return Object.fromEntries(this.references.map((reference) => [reference.name, injected(reference)]));
  }

  #fail(error: unknown): void {
    const reason = describeError(error).replace(/\.$/, '');
    const count = (this.#failure?.count ?? 0) + 1;
    const level = reason === this.#failure?.reason ? 'debug' : 'error';
    this.log[level](`Failed to start: ${reason}. It will be tried again.`);
    if (count === 1 && error instanceof Error && error.stack) this.log.debug(error.stack);
    const retry = (): void => {
      this.#failure = { reason, count };
      this.environment.scheduler.review([this]);
    };
    const pause = backoffDelay(count, this.environment.options.retry ?? { firstMs: 1_000, maxMs: 60_000 });
    this.#failure = { reason, count, retry: setTimeout(retry, pause) };
  }

  #clearFailure(): void {
    clearTimeout(this.#failure?.retry);
    this.#failure = undefined;
  }
}
