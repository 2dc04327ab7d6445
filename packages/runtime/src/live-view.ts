import { describeError, type Logger, type Undo } from '@chat/api';
import type { Activation } from './activation.js';
import { type DeclaredReference, matches } from './reference.js';
import type { Registration } from './registration.js';
import type { Registry } from './registry.js';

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

  track(added: (service: unknown, properties: object) => unknown): void {
    const { reference, registry, activation } = this;
    if (activation.isUndone) return;
    const inView = new Map<Registration, unknown>();
    const leaving = new Set<Promise<void>>();

    const enter = (registration: Registration): void => {
      if (!registration.published || inView.has(registration)) return;
      registration.hold();
      inView.set(registration, undefined);
      let undo: unknown;
      try {
        undo = added(registration.value, registration.properties);
      } catch (error) {
        const provider = registration.provider?.name ?? 'the host';
        this.log.warn(`Cannot use the ${reference.service} of ${provider}: ${describeError(error)}`);
      }
      // `added` may itself have caused the withdrawal.
      if (inView.has(registration)) inView.set(registration, undo);
      else if (typeof undo === 'function') void activation.attempt(undo as Undo);
    };
    const leave = (registration: Registration): void => {
      const undo = inView.get(registration);
      if (!inView.delete(registration)) return;
      if (typeof undo !== 'function') return registration.release();
      const left = activation.attempt(undo as Undo).then(() => {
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
}
