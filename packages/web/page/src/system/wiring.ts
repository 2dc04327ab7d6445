import type { ComponentInfo, ComponentState } from '@chat/api';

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
  readonly isIdle?: boolean;
  /** The service comes from the host rather than from a bundle. */
  readonly isHosts?: boolean;
}

export function wiresOf({ name: component, state, provides, references }: Component): Wire[] {
  const isActive = state === 'active';
  const offers = provides.map((service): Wire => ({
    component,
    service,
    kind: 'provides',
    isIdle: !isActive,
  }));
  const uses = references.map(({ service, cardinality, providers }): Wire => {
    const kind = cardinality.startsWith('1') ? 'needs' : 'may-use';
    const isMissing = providers.length === 0;
    if (kind === 'needs' && state === 'waiting' && isMissing) return { component, service, kind: 'waits' };
    const isHosts = !isMissing && providers.every((provider) => provider === 'host');
    return { component, service, kind, isIdle: !isActive || isMissing, isHosts };
  });
  return [...offers, ...uses];
}

/** The services that one bundle both provides and uses, and that no other has to do with, each with that bundle. */
export function innerServices(components: readonly Component[]): Map<string, string> {
  const provided = components.flatMap(({ bundle, provides }) =>
    provides.map((name) => [name, bundle] as const),
  );
  const used = components.flatMap(({ bundle, references }) =>
    references.map(({ service }) => [service, bundle]),
  );
  const isInner = ([name, bundle]: readonly string[]): boolean =>
    used.some(([service]) => service === name) &&
    [...provided, ...used].every(([service, other]) => service !== name || other === bundle);
  return new Map(provided.filter(isInner));
}

export function serviceTone(wires: readonly Wire[]): Tone {
  if (wires.some(({ kind, isIdle, isHosts }) => isHosts || (kind === 'provides' && !isIdle))) return 'good';
  return wires.some(({ kind }) => kind === 'waits') ? 'wait' : 'off';
}

/** The worst of its components, except that one without a configuration lets the others wait by design. */
export function bundleTone(components: readonly Component[]): Tone {
  const has = (tone: Tone): boolean => components.some((each) => TONES[each.state] === tone);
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
