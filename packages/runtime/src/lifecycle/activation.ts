import {
  ChatError,
  type ComponentContext,
  describeError,
  type Logger,
  type Service,
  type Undo,
} from '@chat/api';
import type { Instance } from './instance.js';
import { Registration } from './registration.js';
import type { Registry } from './registry.js';
import { isPromise, within } from './time-limit.js';

type ModifiedHook = (config: unknown) => boolean | Promise<boolean>;
interface Stack<T> {
  readonly top: T;
  readonly rest: Stack<T> | undefined;
}

/** A class, because an object literal with a getter is several times as large, and slow to make. */
class Context implements ComponentContext {
  readonly #activation: Activation;

  constructor(
    activation: Activation,
    readonly name: string,
    readonly config: unknown,
    readonly log: Logger,
  ) {
    this.#activation = activation;
  }

  get signal(): AbortSignal {
    return this.#activation.signal;
  }

  readonly provide = (service: Service, value: unknown, properties: object = {}): (() => Promise<void>) =>
    this.#activation.provide(service, value, properties);
  readonly defer = (undo: Undo): void => this.#activation.defer(undo);
  readonly modified = (hook: ModifiedHook): void => void (this.#activation.modifiedHook = hook);
}

/** The effects of one run of `activate`, and their undoing. A restart gets a new one. */
export class Activation {
  modifiedHook: ModifiedHook | undefined;
  /** No longer wanted. It is never published, or is about to be taken down. */
  doomed = false;
  #stage: 'private' | 'published' | 'withdrawn' | 'undone' = 'private';
  #abort: AbortController | undefined;
  #aborted = false;
  #registrations: Set<Registration> | undefined;
  /** A stack, newest on top. */
  #undos: Stack<Undo> | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly registry: Registry,
    private readonly log: Logger,
    private readonly cleanUpMs: number,
  ) {}

  context(config: unknown): ComponentContext {
    return new Context(this, this.instance.name, config, this.log);
  }

  /** Made on demand, because an AbortController costs more than all the rest of an activation. */
  get signal(): AbortSignal {
    this.#abort ??= new AbortController();
    if (this.#aborted) this.#abort.abort();
    return this.#abort.signal;
  }

  get isUndone(): boolean {
    return this.#stage === 'undone';
  }

  defer(undo: Undo): void {
    // An `activate` that ran out of time may carry on and register more.
    if (this.isUndone) void this.attempt(undo);
    else this.#undos = { top: undo, rest: this.#undos };
  }

  publish(): void {
    this.#stage = 'published';
    for (const registration of this.#registrations ?? []) this.registry.publish(registration);
  }

  abort(): void {
    this.#aborted = true;
    this.#abort?.abort();
  }

  /** Withdraws the services, waits for their users, then cleans up. Never rejects, and waits only where it must. */
  async undo(): Promise<void> {
    this.#stage = 'withdrawn';
    const registrations = [...(this.#registrations ?? [])].reverse();
    for (const registration of registrations) this.registry.withdraw(registration);
    // This wait needs no limit of its own: each user has one.
    for (const registration of registrations) if (registration.isHeld) await registration.released();
    this.abort();
    let leftMs = this.cleanUpMs;
    while (this.#undos) {
      const { top, rest } = this.#undos;
      this.#undos = rest;
      // Past the limit the remaining clean-ups still run; only the waiting ends.
      const pending = this.attempt(top, Math.max(1, leftMs));
      if (!pending) continue;
      const start = performance.now();
      await pending;
      leftMs -= performance.now() - start;
    }
    this.#stage = 'undone';
  }

  /** Runs a clean-up, and logs it if it fails or hangs. Undefined if it is already over. */
  attempt(undo: Undo, leftMs?: number): Promise<unknown> | undefined {
    const warn = (error: unknown): void => this.log.warn(`A clean-up failed: ${describeError(error)}`);
    try {
      const result = undo();
      if (isPromise(result)) return within(this.cleanUpMs, 'cleaning up', result, leftMs).catch(warn);
    } catch (error) {
      warn(error);
    }
    return undefined;
  }

  provide({ id }: Service, value: unknown, properties: object): () => Promise<void> {
    if (!this.instance.provides.includes(id)) {
      throw new ChatError(
        'UNDECLARED_SERVICE',
        `${this.instance.name} provides ${id}; add that to its "provides".`,
      );
    }
    const registration = new Registration(id, value, properties, this.instance);
    (this.#registrations ??= new Set()).add(registration);
    if (this.#stage === 'published') this.registry.publish(registration);
    return async () => {
      this.registry.withdraw(registration);
      await registration.released();
      this.#registrations?.delete(registration);
    };
  }
}
