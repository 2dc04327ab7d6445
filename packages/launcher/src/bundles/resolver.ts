import { Bundles, ChatError, type Component, Components, Configuration, Hub, Log, Status } from '@chat/api';
import { referencesOf } from '@chat/runtime';
import type { Package } from './bundle-loader.js';

/** What the launcher itself publishes. */
const HOST_SERVICES = [Hub, Log, Bundles, Components, Configuration, Status].map(({ id }) => id);

/** A mandatory reference of a chosen bundle. */
interface Need {
  readonly by: Choice;
  readonly component: string;
  readonly service: string;
}

/** A bundle of the app, and the need that brought it in. A wanted one has none. */
export interface Choice {
  readonly loaded: Package;
  readonly reason?: Need;
}

/**
 * The wanted bundles, and the fewest candidates that satisfy their mandatory references. Only a service's sole
 * provider is ever added, so nothing could be left out, and the order of the candidates does not matter.
 */
export function resolveBundles(wanted: readonly string[], candidates: readonly Package[]): Choice[] {
  const chosen: Choice[] = [...new Set(wanted)].flatMap((name) =>
    candidates.filter((loaded) => loaded.name === name).map((loaded) => ({ loaded })),
  );
  const providersOf = ({ service }: Need): Package[] =>
    candidates.filter((loaded) => provides(loaded, service));
  for (;;) {
    const open = chosen
      .flatMap(needsOf)
      .filter(({ service }) => !chosen.some(({ loaded }) => provides(loaded, service)));
    // A choice between two providers may yet be settled by a bundle that has to come in anyway.
    const need = open.find((each) => providersOf(each).length < 2) ?? open[0];
    if (!need) break;
    const [provider, ...rivals] = providersOf(need);
    if (!provider) {
      throw new ChatError(
        'UNRESOLVED',
        `${chain(need)}, which no candidate provides. Add a bundle that does to the app's dependencies, and do not exclude it.`,
      );
    }
    if (rivals.length > 0) {
      const names = [provider, ...rivals].map(({ name }) => name).sort();
      throw new ChatError(
        'AMBIGUOUS_PROVIDER',
        `${chain(need)}, which ${names.join(' and ')} provide equally. Choose: want one of them in the run definition, or exclude the others.`,
      );
    }
    chosen.push({ loaded: provider, reason: need });
  }
  refuseCycle(chosen.flatMap(({ loaded }) => loaded.bundle.components));
  return chosen;
}

export function provides({ bundle }: Package, service: string): boolean {
  return bundle.components.some((component) => declares(component, service));
}

function declares({ provides = [] }: Component, service: string): boolean {
  return provides.some(({ id }) => id === service);
}

function mandatory(component: Component): string[] {
  return referencesOf(component)
    .filter(({ mandatory, service }) => mandatory && !HOST_SERVICES.includes(service))
    .map(({ service }) => service);
}

function needsOf(by: Choice): Need[] {
  return by.loaded.bundle.components.flatMap((component) =>
    mandatory(component).map((service) => ({ by, component: component.name, service })),
  );
}

/** From the wanted bundle down to a need. */
function chain({ by, component, service }: Need): string {
  const start = by.reason ? `${chain(by.reason)}, from ${by.loaded.name}` : `${by.loaded.name} is wanted`;
  return `${start}; its component ${component} needs ${service}`;
}

/** Strikes off every component that could start. What is left waits for a cycle, or is part of one. */
function refuseCycle(components: readonly Component[]): void {
  const stuck = new Set(components);
  const available = new Set<string>();
  const missing = (component: Component): string | undefined =>
    mandatory(component).find((id) => !available.has(id));
  for (let next; (next = [...stuck].find((each) => !missing(each)));) {
    stuck.delete(next);
    for (const { id } of next.provides ?? []) available.add(id);
  }
  const path: Component[] = [];
  let [next] = stuck;
  while (next && !path.includes(next)) {
    path.push(next);
    const service = missing(next) ?? '';
    next = [...stuck].find((component) => declares(component, service));
  }
  if (!next) return;
  const links = path.slice(path.indexOf(next)).map((each) => `${each.name} → ${missing(each) ?? ''} → `);
  throw new ChatError(
    'CYCLE',
    `A mandatory cycle: ${links.join('')}${next.name}. Make one of these references optional.`,
  );
}
