import type { Instance } from '../lifecycle/instance.js';
import type { InstanceIndex } from './instance-index.js';

/**
 * Decides which lazy instances should run, and returns those for which that changed. It starts from nothing each
 * time: counting users instead would let lazy components that refer to each other stay up for ever.
 */
export function reviewLazy(index: InstanceIndex): Instance[] {
  const consumersOf = ({ provides }: Instance): Instance[] =>
    provides.flatMap((service) => [...index.that('need', service)]);
  const viable = new Set<Instance>();
  const viableProviders = ({ service }: { service: string }): Instance[] =>
    [...index.that('provide', service)].filter((provider) => viable.has(provider));
  const couldRun = (instance: Instance): boolean =>
    !instance.ownObstacle() && instance.missing().every((reference) => viableProviders(reference).length > 0);

  // Which could run, if the lazy ones that they need did? Sets that grow while iterated serve as work lists.
  const unchecked = new Set(index.lazy);
  for (const instance of unchecked) {
    unchecked.delete(instance);
    if (viable.has(instance) || !couldRun(instance)) continue;
    viable.add(instance);
    for (const consumer of consumersOf(instance)) if (consumer.component.lazy) unchecked.add(consumer);
  }

  // Of those, which does an immediate component need, directly or through others?
  const demands = (consumer: Instance): boolean =>
    !consumer.component.lazy && (consumer.activation !== undefined || couldRun(consumer));
  const needed = new Set([...viable].filter((instance) => consumersOf(instance).some(demands)));
  for (const { references } of needed) {
    for (const provider of references.flatMap(viableProviders)) needed.add(provider);
  }

  return [...index.lazy].filter((instance) => {
    const before = instance.dormant;
    instance.dormant = needed.has(instance) ? undefined : viable.has(instance) ? 'idle' : 'waiting';
    return instance.dormant !== before;
  });
}
