// Bindings put mandatory references in order. This does the same for 0..1 references, as far as cycles allow.
// It is how the broker has its journal from the first message to the last.
import type { Instance } from '../lifecycle/instance.js';
import type { DeclaredReference } from '../services/reference.js';
import type { Provider } from '../services/registration.js';
import type { InstanceIndex } from './instance-index.js';

/** Of instances that are ready to activate, those that have no optional provider on its way up. */
export function firstToStart(ready: ReadonlySet<Instance>, index: InstanceIndex): Instance[] {
  const awaited = (instance: Instance): DeclaredReference[] => {
    if (ready.has(instance)) return instance.missing('optional');
    return instance.state === 'waiting' ? instance.missing() : [];
  };
  const providersOf = ({ service }: DeclaredReference): Instance[] => [...index.that('provide', service)];
  const coming = new Set<Instance>();
  const isComing = (reference: DeclaredReference): boolean =>
    providersOf(reference).some((provider) => coming.has(provider));

  const first: Instance[] = [];
  for (const instance of providersFirst(ready, (each) => awaited(each).flatMap(providersOf))) {
    const references = awaited(instance);
    if (ready.has(instance) && !references.some(isComing)) first.push(instance);
    const isNext = references.length > 0 && references.every(isComing);
    if (ready.has(instance) || instance.activation?.phase === 'activating' || isNext) coming.add(instance);
  }
  return first;
}

/** Groups instances to be stopped one group after another, so that each keeps its optional providers to its end. */
export function stopWaves(going: readonly Instance[]): Instance[][] {
  const earliest = new Map<Provider, number>();
  const keepUntil = (wave: number, providers: Provider[]): void => {
    for (const provider of providers) earliest.set(provider, Math.max(wave, earliest.get(provider) ?? 0));
  };
  const waveOf = new Map<Provider, number>();
  const used = (user: Provider): Provider[] => [...user.uses('mandatory'), ...user.uses('optional')];
  for (const user of providersFirst<Provider>(going, used).reverse()) {
    const wave = earliest.get(user) ?? 0;
    waveOf.set(user, wave);
    keepUntil(wave, user.uses('mandatory'));
    keepUntil(wave + 1, user.uses('optional'));
  }
  const waves: Instance[][] = [];
  for (const instance of going) (waves[waveOf.get(instance) ?? 0] ??= []).push(instance);
  return Object.values(waves);
}

/** All that `roots` lead to, each after its providers. A cycle is cut where it closes. Uses no recursion. */
function providersFirst<T>(roots: Iterable<T>, providersOf: (instance: T) => T[]): T[] {
  const order: T[] = [];
  const seen = new Set<T>();
  const path: { instance?: T; rest: Iterator<T, undefined> }[] = [{ rest: [...roots].values() }];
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
