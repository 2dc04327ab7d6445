import { type Cardinality, type Component, one } from '@chat/api';

/** One entry of a component's `needs`, in the same shape however it was written. */
export interface DeclaredReference {
  readonly name: string;
  readonly service: string;
  readonly cardinality: Cardinality;
  /** 1..1 or 1..n. */
  readonly mandatory: boolean;
  /** 0..1. */
  readonly optional: boolean;
  readonly filter: object | undefined;
}

/** What a component declares that it needs. */
export function referencesOf({ needs = {} }: Component): DeclaredReference[] {
  return Object.entries(needs).map(([name, need]) => {
    const { service, cardinality, filter } = 'id' in need ? one(need) : need;
    const [mandatory, optional] = [cardinality.startsWith('1'), cardinality === '0..1'];
    return { name, service: service.id, cardinality, mandatory, optional, filter };
  });
}

export function matches({ filter }: DeclaredReference, properties: object): boolean {
  if (!filter) return true;
  return Object.entries(filter).every(([key, wanted]) => {
    const actual = (properties as Record<string, unknown>)[key];
    return Array.isArray(actual) ? actual.includes(wanted) : actual === wanted;
  });
}
