// Bindings put mandatory references in order. This does the same for 0..1 references, as far as cycles allow.
// It is how the broker has its journal from the first message to the last.
import type { Instance } from './instance.js';
import type { DeclaredReference } from './reference.js';
import type { Registry } from './registry.js';

/** Of instances that are ready to activate, those that have no optional provider on its way up. */
export function firstToStart(ready: ReadonlySet<Instance>, registry: Registry): Instance[] {
  const awaited = (instance: Instance): DeclaredReference[] => {
    if (ready.has(instance)) return instance.missing('optional');
    return instance.state === 'waiting' ? instance.missing() : [];
  };
  const providersOf = ({ service }: DeclaredReference): Instance[] => [...registry.slot(service).providers];
  const coming = new Set<Instance>();
  const isComing = (reference: DeclaredReference): boolean =>
    providersOf(reference).some((provider) => coming.has(provider));

  const first: Instance[] = [];
  for (const instance of providersFirst(ready, (each) => awaited(each).flatMap(providersOf))) {
    const references = awaited(instance);
    if (ready.has(instance) && !references.some(isComing)) first.push(instance);
    const isNext = references.length > 0 && references.every(isComing);
    if (ready.has(instance) || instance.phase === 'activating' || isNext) coming.add(instance);
  }
  return first;
}

/** Groups instances to be stopped one group after another, so that each keeps its optional providers to its end. */
export function stopWaves(going: readonly Instance[], registry: Registry): Instance[][] {
  const optionalProviders = ({ phase, references }: Instance): Instance[] =>
    references.flatMap((reference) =>
      reference.cardinality === '0..1' && phase !== 'down' ? (registry.best(reference)?.provider ?? []) : [],
    );
  if (going.every((instance) => optionalProviders(instance).length === 0)) return [[...going]];

  const isGoing = new Set(going);
  const earliest = new Map<Instance, number>();
  const keepUntil = (wave: number, providers: Instance[]): void => {
    for (const provider of providers) earliest.set(provider, Math.max(wave, earliest.get(provider) ?? 0));
  };
  const waves = new Map<number, Instance[]>();
  const used = (instance: Instance): Instance[] => [
    ...instance.bindings.providers(),
    ...optionalProviders(instance),
  ];
  for (const instance of providersFirst(going, used).reverse()) {
    const wave = earliest.get(instance) ?? 0;
    keepUntil(wave, instance.bindings.providers());
    keepUntil(wave + 1, optionalProviders(instance));
    if (!waves.has(wave)) waves.set(wave, []);
    if (isGoing.has(instance)) waves.get(wave)?.push(instance);
  }
  return [...waves].sort(([a], [b]) => a - b).map(([, wave]) => wave);
}

/** All that `roots` lead to, each after its providers. A cycle is cut where it closes. Uses no recursion. */
function providersFirst(
  roots: Iterable<Instance>,
  providersOf: (instance: Instance) => Instance[],
): Instance[] {
  const order: Instance[] = [];
  const seen = new Set<Instance>();
  const path: { instance?: Instance; rest: Iterator<Instance, undefined> }[] = [
    { rest: [...roots].values() },
  ];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const { value: next } = top.rest.next();
    if (!next) {
      path.pop();
      if (top.instance) order.push(top.instance);
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ instance: next, rest: providersOf(next).values() });
    }
  }
  return order;
}
