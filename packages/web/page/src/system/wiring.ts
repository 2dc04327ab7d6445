import type { BundleInfo, ComponentInfo, ComponentState } from '@chat/api';

export type Component = ComponentInfo & { readonly reason?: string };

/** The colour of a state. */
export type Tone = 'good' | 'wait' | 'bad' | 'off';

export const TONES: Readonly<Record<ComponentState, Tone>> = {
  active: 'good',
  activating: 'wait',
  deactivating: 'wait',
  waiting: 'wait',
  failed: 'bad',
  misconfigured: 'bad',
  disabled: 'off',
  unconfigured: 'off',
  idle: 'off',
};

/** What a component has to do with a service. */
export interface Wire {
  readonly component: string;
  readonly service: string;
  readonly kind: 'provides' | 'needs' | 'may-use' | 'waits';
  /** Declared, but not in use now. */
  readonly isIdle: boolean;
  /** The service comes from the host rather than from a bundle. */
  readonly isHosts: boolean;
}

export function wiresOf({ name: component, state, provides, references }: Component): Wire[] {
  const isActive = state === 'active';
  return [
    ...provides.map((service): Wire => ({
      component,
      service,
      kind: 'provides',
      isIdle: !isActive,
      isHosts: false,
    })),
    ...references.map(({ service, cardinality, providers }): Wire => {
      const isMandatory = cardinality.startsWith('1');
      const waits = isMandatory && state === 'waiting' && providers.length === 0;
      return {
        component,
        service,
        kind: waits ? 'waits' : isMandatory ? 'needs' : 'may-use',
        isIdle: !waits && (!isActive || providers.length === 0),
        isHosts: providers.length > 0 && providers.every((provider) => provider === 'host'),
      };
    }),
  ];
}

/** The services that one bundle both provides and uses, and that no other has to do with, each with that bundle. */
export function innerServices(components: readonly Component[]): Map<string, string> {
  const inner = new Map<string, string>();
  for (const { bundle, provides } of components) {
    for (const name of provides) {
      const users = components.filter(({ references }) => references.some(({ service }) => service === name));
      const all = [...users, ...components.filter((each) => each.provides.includes(name))];
      if (users.length > 0 && all.every((each) => each.bundle === bundle)) inner.set(name, bundle);
    }
  }
  return inner;
}

export function serviceTone(wires: readonly Wire[]): Tone {
  if (wires.some(({ kind, isIdle, isHosts }) => isHosts || (kind === 'provides' && !isIdle))) return 'good';
  return wires.some(({ kind }) => kind === 'waits') ? 'wait' : 'off';
}

/** The worst of its components, except that one without a configuration lets the others wait by design. */
export function bundleTone({ state }: BundleInfo, components: readonly Component[]): Tone {
  const has = (tone: Tone): boolean => components.some((each) => TONES[each.state] === tone);
  if (state === 'stopped') return 'off';
  if (has('bad')) return 'bad';
  if (!has('good') && components.some((each) => each.state === 'unconfigured')) return 'off';
  return has('wait') ? 'wait' : has('good') ? 'good' : 'off';
}

/** Whether a bundle with these components only waits for settings. Helpers that need none may run in it all the same. */
export function isUnconfigured(components: readonly Component[]): boolean {
  const unconfigured = components.filter(({ state }) => state === 'unconfigured');
  const withheld = unconfigured.flatMap(({ provides }) => provides);
  const isInUse = (each: Component): boolean =>
    each.pid !== undefined &&
    each.state !== 'unconfigured' &&
    !wiresOf(each).some(({ kind, service }) => kind === 'waits' && withheld.includes(service));
  return unconfigured.length > 0 && !components.some((each) => isInUse(each) || TONES[each.state] === 'bad');
}

/** Moves ascending positions as little as it takes to keep them `gap` apart and within 0 to `size`. */
export function spread(wanted: readonly number[], gap: number, size: number): number[] {
  // Neighbours that crowd each other move as one run, centred on where they want to be.
  const runs: { start: number; count: number }[] = [];
  for (const position of wanted) {
    let run = { start: position, count: 1 };
    for (let last = runs.at(-1); ; last = runs.at(-1)) {
      run.start = Math.max(0, Math.min(run.start, size - (run.count - 1) * gap));
      if (!last || last.start + last.count * gap <= run.start) break;
      const count = last.count + run.count;
      run = { count, start: (last.start * last.count + (run.start - last.count * gap) * run.count) / count };
      runs.pop();
    }
    runs.push(run);
  }
  return runs.flatMap(({ start, count }) => Array.from({ length: count }, (_, index) => start + index * gap));
}
