import type { Cardinality, Component } from '@chat/api';

/** One entry of a component's `needs`, in the same shape however it was written. */
export interface DeclaredReference {
  readonly name: string;
  readonly service: string;
  readonly cardinality: Cardinality;
  readonly mandatory: boolean;
  readonly filter: object | undefined;
}

/** What a component declares that it needs. */
export function referencesOf({ needs = {} }: Component): DeclaredReference[] {
  return Object.entries(needs).map(([name, need]) => {
    if ('id' in need)
      return { name, service: need.id, cardinality: '1..1', mandatory: true, filter: undefined };
    const { service, cardinality, filter } = need;
    return { name, service: service.id, cardinality, mandatory: cardinality.startsWith('1'), filter };
  });
}

export function matches({ filter }: DeclaredReference, properties: object): boolean {
  if (!filter) return true;
  return Object.entries(filter).every(([key, wanted]) => {
    const actual = (properties as Record<string, unknown>)[key];
    return Array.isArray(actual) ? actual.includes(wanted) : actual === wanted;
  });
}
