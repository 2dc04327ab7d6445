import { describeError, type Logger, type Undo } from '@chat/api';
import type { Activation } from './activation.js';
import { type DeclaredReference, matches } from './reference.js';
import type { Registration } from './registration.js';
import type { Registry } from './registry.js';
import { isPromise } from './time-limit.js';

type Added = (service: unknown, properties: object) => unknown;

/** What a component gets for a reference that is not 1..1: the API's `Optional` or `Many`. */
export class LiveView {
  constructor(
    private readonly reference: DeclaredReference,
    private readonly registry: Registry,
    private readonly activation: Activation,
    private readonly log: Logger,
  ) {}

  get current(): unknown {
    if (this.reference.cardinality === '0..1') return this.registry.best(this.reference)?.value;
    return this.registry.matching(this.reference).map(({ value }) => value);
  }

  track(added: Added): void {
    const { reference, registry, activation } = this;
    if (activation.isUndone) return;
    const inView = new Map<Registration, Undo | undefined>();
    const leaving = new Set<Promise<void>>();

    const enter = (registration: Registration): void => {
      if (!registration.published || inView.has(registration)) return;
      registration.hold();
      inView.set(registration, undefined);
      const undo = this.#call(added, registration);
      // `added` may itself have caused the withdrawal.
      if (inView.has(registration)) inView.set(registration, undo);
      else if (undo) void activation.attempt(undo);
    };
    const leave = (registration: Registration): void => {
      const undo = inView.get(registration);
      if (!inView.delete(registration)) return;
      const pending = undo && activation.attempt(undo);
      if (!pending) return registration.release();
      const left = pending.then(() => {
        leaving.delete(left);
        registration.release();
      });
      leaving.add(left);
    };
    const followBest = (): void => {
      const best = registry.best(reference);
      for (const registration of [...inView.keys()]) if (registration !== best) leave(registration);
      if (best) enter(best);
    };
    const tracker = (registration: Registration): void => {
      if (reference.cardinality === '0..1') followBest();
      else if (!registration.published) leave(registration);
      else if (matches(reference, registration.properties)) enter(registration);
    };

    const { trackers } = registry.slot(reference.service);
    trackers.add(tracker);
    activation.defer(() => {
      trackers.delete(tracker);
      for (const registration of [...inView.keys()].reverse()) leave(registration);
      return leaving.size > 0 && Promise.all(leaving);
    });
    for (const registration of registry.matching(reference)) tracker(registration);
  }

  /** Calls `added`, which may throw, be async or reject, and gives its undo. */
  #call(added: Added, { value, properties, provider }: Registration): Undo | undefined {
    const warn = (error: unknown): void =>
      this.log.warn(
        `Cannot use the ${this.reference.service} of ${provider?.name ?? 'the host'}: ${describeError(error)}`,
      );
    const asUndo = (result: unknown): Undo | undefined =>
      typeof result === 'function' ? (result as Undo) : undefined;
    try {
      const result = added(value, properties);
      if (!isPromise(result)) return asUndo(result);
      const outcome = Promise.resolve(result).catch(warn);
      return async () => asUndo(await outcome)?.();
    } catch (error) {
      warn(error);
      return undefined;
    }
  }
}
