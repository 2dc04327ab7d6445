import { describeError, type Undo } from '@chat/api';
import { type DeclaredReference, matches } from '../services/reference.js';
import type { Registration } from '../services/registration.js';
import type { Activation } from './activation.js';
import { isPromise } from './time-limit.js';

type Added = (service: unknown, properties: object) => unknown;

/** What a component gets for a reference that is not 1..1: the API's `Optional` or `Many`. */
export class LiveView {
  constructor(
    private readonly reference: DeclaredReference,
    private readonly activation: Activation,
  ) {}

  get current(): unknown {
    const { registry } = this.activation;
    if (this.reference.optional) return registry.best(this.reference)?.value;
    return registry.matching(this.reference).map(({ value }) => value);
  }

  track(added: Added): void {
    const { reference, activation } = this;
    const { registry } = activation;
    if (activation.isUndone) return;
    const inView = new Map<Registration, Undo>();
    const leaving = new Set<Promise<void>>();

    const enter = (registration: Registration): void => {
      if (registration.stage !== 'published' || inView.has(registration)) return;
      registration.hold();
      inView.set(registration, () => undefined);
      const undo = this.#call(added, registration);
      // `added` may itself have caused the withdrawal.
      if (inView.has(registration)) inView.set(registration, undo);
      else void activation.cleanUp(undo);
    };
    const leave = (registration: Registration): void => {
      const undo = inView.get(registration);
      if (!undo) return;
      inView.delete(registration);
      const left = activation.cleanUp(undo).then(() => {
        leaving.delete(left);
        registration.release();
      });
      leaving.add(left);
    };
    const changed = (registration: Registration): void => {
      if (reference.optional) {
        const best = registry.best(reference);
        for (const other of [...inView.keys()]) if (other !== best) leave(other);
        if (best) enter(best);
      } else if (registration.stage === 'withdrawn') leave(registration);
      else if (matches(reference, registration.properties)) enter(registration);
    };

    registry.changes.on(reference.service, changed);
    activation.tools.defer(() => {
      registry.changes.off(reference.service, changed);
      for (const registration of [...inView.keys()].reverse()) leave(registration);
      return Promise.all(leaving);
    });
    for (const registration of registry.matching(reference)) changed(registration);
  }

  /** Calls `added`, which may throw, be async or reject, and gives its undo. */
  #call(added: Added, { value, properties, provider }: Registration): Undo {
    const what = `the ${this.reference.service} of ${provider?.name ?? 'the host'}`;
    const warn = (error: unknown): void =>
      this.activation.owner.log.warn(`Cannot use ${what}: ${describeError(error)}`);
    const run = (undo: unknown): unknown => typeof undo === 'function' && (undo as Undo)();
    try {
      const result = added(value, properties);
      const outcome = isPromise(result) ? Promise.resolve(result).catch(warn) : undefined;
      return () => outcome?.then(run) ?? run(result);
    } catch (error) {
      warn(error);
      return () => undefined;
    }
  }
}
