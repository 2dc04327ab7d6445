import { type Cardinality, ChatError, type Component, type Reference, type Service } from '@chat/api';

/** One entry of a component's `needs`, in the same shape however it was written. */
export interface DeclaredReference {
  readonly name: string;
  readonly service: string;
  readonly cardinality: Cardinality;
  readonly mandatory: boolean;
  readonly filter: object | undefined;
}

/** What a component declares that it needs. */
export function referencesOf({ name: owner, needs = {} }: Component): DeclaredReference[] {
  return Object.entries(needs).map(([name, need]) => {
    // Bundles in plain JavaScript have had no type checker.
    const { id, service, cardinality = '1..1', filter } = Object(need) as Partial<Service & Reference>;
    const serviceId = id ?? service?.id;
    if (serviceId === undefined) {
      throw new ChatError(
        'INVALID_COMPONENT',
        `${owner} needs "${name}", which is not a service. Use a token from @chat/api or from defineService.`,
      );
    }
    return { name, service: serviceId, cardinality, mandatory: cardinality.startsWith('1'), filter };
  });
}

export function matches({ filter }: DeclaredReference, properties: object): boolean {
  if (!filter) return true;
  return Object.entries(filter).every(([key, wanted]) => {
    const actual = (properties as Record<string, unknown>)[key];
    return Array.isArray(actual) ? actual.includes(wanted) : actual === wanted;
  });
}
