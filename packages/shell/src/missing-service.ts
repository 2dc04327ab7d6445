import type { Components, Service } from '@chat/api';

/** Why nothing provides a service, and what to do. `usualBundle` is the one that does in our apps. */
export function whyAbsent(components: Components, { id }: Service, usualBundle: string): string {
  const reasons = components
    .list()
    .filter(({ provides }) => provides.includes(id))
    .flatMap(({ name }) => components.diagnose(name) ?? []);
  return reasons[0] ?? `no running bundle provides ${id}: start or install ${usualBundle}`;
}
