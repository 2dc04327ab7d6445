import { ChatError, type ComponentContext, describeError, type Service, type Undo } from '@chat/api';
import { type Provider, Registration } from '../services/registration.js';
import type { Registry } from '../services/registry.js';
import { withTimeLimit } from './time-limit.js';

const STOPPING = new DOMException('The component is stopping.', 'AbortError');

/** The effects of one run of `activate`, and their undoing. A restart gets a new one. */
export class Activation {
  phase: 'activating' | 'active' | 'deactivating' = 'activating';
  /** No longer wanted. It is never published, or is about to be taken down. */
  doomed = false;
  isUndone = false;
  modifiedHook: ((config: unknown) => boolean | Promise<boolean>) | undefined;
  readonly #controller = new AbortController();
  readonly #registrations = new Set<Registration>();
  readonly #undos: Undo[] = [];

  constructor(
    readonly owner: Provider,
    readonly registry: Registry,
    private readonly cleanUpMs = 5_000,
  ) {}

  /** The part of `ComponentContext` that belongs to this run. */
  readonly tools: Pick<ComponentContext, 'signal' | 'provide' | 'defer' | 'modified'> = {
    signal: this.#controller.signal,
    modified: (hook) => void (this.modifiedHook = hook),
    // An `activate` that ran out of time may carry on and register more.
    defer: (undo) => void (this.isUndone ? this.cleanUp(undo) : this.#undos.push(undo)),
    provide: ({ id }: Service, value: unknown, properties: object = {}) => {
      const { name, provides } = this.owner;
      if (!provides.includes(id))
        throw new ChatError('UNDECLARED_SERVICE', `${name} provides ${id}; add that to its "provides".`);
      const registration = new Registration(id, value, properties, this.owner);
      this.#registrations.add(registration);
      if (this.phase === 'active') this.registry.publish(registration);
      return async () => {
        await this.registry.withdraw(registration);
        this.#registrations.delete(registration);
      };
    },
  };

  publish(): void {
    this.phase = 'active';
    for (const registration of this.#registrations) this.registry.publish(registration);
  }

  /** One that is still on its way up is told at once. */
  doom(): void {
    this.doomed = true;
    if (this.phase === 'activating') this.#controller.abort(STOPPING);
  }

  /** Withdraws the services, waits for their users, then runs the clean-ups last to first. Never rejects. */
  async undo(): Promise<void> {
    this.phase = 'deactivating';
    // This wait needs no limit of its own: each user has one.
    await Promise.all([...this.#registrations].reverse().map((one) => this.registry.withdraw(one)));
    this.#controller.abort(STOPPING);
    const deadline = performance.now() + this.cleanUpMs;
    // Past the deadline the remaining clean-ups still run; only the waiting ends.
    for (let undo = this.#undos.pop(); undo; undo = this.#undos.pop())
      await this.cleanUp(undo, Math.max(1, deadline - performance.now()));
    this.isUndone = true;
  }

  /** Runs one clean-up, and logs it if it fails or hangs. */
  async cleanUp(undo: Undo, leftMs?: number): Promise<void> {
    try {
      await withTimeLimit(this.cleanUpMs, 'cleaning up', undo(), leftMs);
    } catch (error) {
      this.owner.log.warn(`A clean-up failed: ${describeError(error)}`);
    }
  }
}
