import type { ComponentInfo, Components, Configuration, EndpointStatus, Hub } from '@chat/api';
import type { ShellCaller } from '../arguments.js';
import { continued, oneLine } from '../layout.js';

/** From this many on, endpoints with the same problem share a line. */
const CROWD = 3;

/** What tells a component that is in use from one that is not. */
export interface Setup {
  readonly components: Components;
  readonly configuration: Configuration;
}

/** The components that nobody has asked for: those without their settings, and those of their bundles that wait for them. */
export function unusedComponents({ components, configuration }: Setup): ComponentInfo[] {
  const all = components.list();
  const unused = new Set(all.filter(({ state }) => state === 'unconfigured' || state === 'idle'));
  const dependsOnUnused = ({ bundle, references }: ComponentInfo): boolean =>
    references.some(({ service, cardinality }) => {
      if (!cardinality.startsWith('1')) return false;
      const providers = all.filter(({ provides }) => provides.includes(service));
      const isUnused = (each: ComponentInfo): boolean =>
        unused.has(each) && each.state !== 'idle' && each.bundle === bundle;
      return providers.length > 0 && providers.every(isUnused);
    });
  const waiting = all.filter(
    ({ state, pid }) => state === 'waiting' && !configuration.isConfigured(pid ?? ''),
  );
  for (let known = 0; known < unused.size;) {
    known = unused.size;
    for (const component of waiting.filter(dependsOnUnused)) unused.add(component);
  }
  return [...unused];
}

/** Why each component that is not active is not, but for those in `except`. */
export function diagnoses(components: Components, except: readonly ComponentInfo[] = []): string[] {
  const skipped = new Set(except.map(({ name }) => name));
  return components.list().flatMap(({ name }) => {
    const diagnosis = skipped.has(name) ? undefined : components.diagnose(name);
    return diagnosis === undefined ? [] : continued(diagnosis);
  });
}

/** On a terminal, the components that wait for the same thing share a line. A program reads one line for each. */
export function gathered(lines: readonly string[], caller: ShellCaller): readonly string[] {
  if (!caller.columns) return lines;
  const waiting = new Map<string, string[]>();
  for (const line of lines) {
    const [, name, cause = line] = /^(\S+) waits for (.+)/s.exec(line) ?? [];
    waiting.set(cause, [...(waiting.get(cause) ?? []), ...(name === undefined ? [] : [name])]);
  }
  return [...waiting].map(([cause, names]) => {
    const last = names.pop();
    if (last === undefined) return cause;
    return `${names.length > 0 ? `${names.join(', ')} and ${last} wait` : `${last} waits`} for ${cause}`;
  });
}

/** A line for each bundle whose latest code is not in use. */
export function brokenBundles(hub: Hub): string[] {
  return hub
    .brokenBundles()
    .map(({ name, problem }) => continued(problem.includes(name) ? problem : `${name}: ${problem}`));
}

/** Lines about the endpoints that are not up, those that are down first. */
export function endpointProblems(endpoints: readonly EndpointStatus[]): string[] {
  const alike = new Map<string, EndpointStatus[]>();
  for (const endpoint of byUrgency(endpoints).filter(({ state }) => state !== 'up')) {
    const key = `${endpoint.state} ${endpoint.reason ?? ''}`;
    if (!alike.get(key)?.push(endpoint)) alike.set(key, [endpoint]);
  }
  return [...alike.values()].flatMap((group) => {
    const named = group.length < CROWD ? group : group.slice(0, 1);
    return named.map((each) => oneLine(problemOf(each, group.length - named.length)));
  });
}

/** Outages first, then endpoints that have lost or hold back something, then the rest, each by name. */
export function byUrgency(endpoints: readonly EndpointStatus[]): EndpointStatus[] {
  const rank = ({ state, waiting, refused, skipped, dropped = 0 }: EndpointStatus): number =>
    state === 'up' && waiting + refused + skipped + dropped === 0
      ? 4
      : ['down', 'connecting', 'away', 'up'].indexOf(state);
  return endpoints.toSorted((a, b) => rank(a) - rank(b) || a.id.localeCompare(b.id, 'en'));
}

function problemOf({ id, state, reason }: EndpointStatus, others: number): string {
  if (state !== 'away') {
    return `${id} ${others > 0 ? `and ${others} more are` : 'is'} ${state}${reason ? `: ${reason}` : ''}`;
  }
  return others > 0
    ? `${id} and ${others} more are away, and their messages wait. For each that is gone for good: forget ID`
    : `${id} is away, and its messages wait. If it is gone for good: forget ${id}`;
}
