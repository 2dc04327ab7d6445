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
  readonly #registrations = new Set<Registration>();
  readonly #undos: Undo[] = [];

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
    else this.#undos.push(undo);
  }

  publish(): void {
    this.#stage = 'published';
    for (const registration of [...this.#registrations]) this.registry.publish(registration);
  }

  abort(): void {
    this.#aborted = true;
    this.#abort?.abort();
  }

  /** Withdraws the services, waits for their users, then cleans up. Never rejects. */
  async undo(): Promise<void> {
    this.#stage = 'withdrawn';
    const registrations = [...this.#registrations].reverse();
    for (const registration of registrations) this.registry.withdraw(registration);
    // This wait needs no limit of its own: each user has one.
    for (const registration of registrations) await registration.released();
    this.abort();
    const deadline = performance.now() + this.cleanUpMs;
    for (let undo = this.#undos.pop(); undo; undo = this.#undos.pop()) {
      // Past the deadline the remaining clean-ups still run; only the waiting ends.
      await this.attempt(undo, Math.max(1, deadline - performance.now()));
    }
    this.#stage = 'undone';
  }

  /** Runs a clean-up, and logs it if it fails or hangs. */
  async attempt(undo: Undo, leftMs?: number): Promise<void> {
    try {
      const result = undo();
      if (isPromise(result)) await within(this.cleanUpMs, 'cleaning up', result, leftMs);
    } catch (error) {
      this.log.warn(`A clean-up failed: ${describeError(error)}`);
    }
  }

  provide({ id }: Service, value: unknown, properties: object): () => Promise<void> {
    if (!this.instance.provides.includes(id)) {
      throw new ChatError(
        'UNDECLARED_SERVICE',
        `${this.instance.name} provides ${id}; add that to its "provides".`,
      );
    }
    const registration = new Registration(id, value, properties, this.instance);
    this.#registrations.add(registration);
    if (this.#stage === 'published') this.registry.publish(registration);
    return async () => {
      this.registry.withdraw(registration);
      await registration.released();
      this.#registrations.delete(registration);
    };
  }
}
