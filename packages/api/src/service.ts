declare const types: unique symbol;

/** A typed token for an interface `T` whose registrations carry the properties `P`. */
export interface Service<T = unknown, P extends object = object> {
  readonly id: string;
  /** For the type checker only; absent at run time. */
  readonly [types]?: { readonly value: T; readonly properties: P };
}

/** The interface behind a token. */
export type ValueOf<S> = S extends Service<infer T> ? T : never;

/** The properties of a token's registrations. */
export type PropertiesOf<S> = S extends Service<unknown, infer P> ? P : never;

/** Names a service. Tokens match by `id`, so two copies of a package agree. */
export function defineService<T, P extends object = object>(id: string): Service<T, P> {
  return Object.freeze({ id });
}

/** Takes an effect back. A promise that it returns is awaited. */
export type Undo = () => unknown;

/** How many providers a reference needs and takes. */
export type Cardinality = '1..1' | '0..1' | '0..n' | '1..n';

/** What a component needs of a service. Made by `one`, `optional`, `many` and `atLeastOne`. */
export interface Reference<T = unknown, P extends object = object, C extends Cardinality = Cardinality> {
  readonly service: Service<T, P>;
  readonly cardinality: C;
  /** Each key must equal the registration's property, or be in it if the property is a list. */
  readonly filter?: object | undefined;
}

/** Properties that a registration must have to match a reference. */
export type Filter<P> = {
  readonly [K in keyof P]?: NonNullable<P[K]> extends readonly (infer E)[] ? E : P[K];
};

/** A live view of services that come and go without restarting the component. */
export interface Tracked<T, P extends object = object> {
  /**
   * Calls `added` for each service in view, now and later. The function that it returns, if any, runs when
   * that service leaves the view or the component stops, and the provider waits for it.
   */
  track(added: (service: T, properties: P) => unknown): void;
}

/** The best matching service, while there is one. */
export interface Optional<T, P extends object = object> extends Tracked<T, P> {
  readonly current: T | undefined;
}

/** All matching services: highest ranking first, then oldest. */
export interface Many<T, P extends object = object> extends Tracked<T, P> {
  readonly current: readonly T[];
}

/** Needs the best match. A bare token means the same without a filter. */
export function one<T, P extends object>(
  service: Service<T, P>,
  filter?: Filter<P>,
): Reference<T, P, '1..1'> {
  return { service, cardinality: '1..1', filter };
}

/** Uses the best match while there is one. */
export function optional<T, P extends object>(
  service: Service<T, P>,
  filter?: Filter<P>,
): Reference<T, P, '0..1'> {
  return { service, cardinality: '0..1', filter };
}

/** Uses every match, however many there are. */
export function many<T, P extends object>(
  service: Service<T, P>,
  filter?: Filter<P>,
): Reference<T, P, '0..n'> {
  return { service, cardinality: '0..n', filter };
}

/** Uses every match, and needs at least one. */
export function atLeastOne<T, P extends object>(
  service: Service<T, P>,
  filter?: Filter<P>,
): Reference<T, P, '1..n'> {
  return { service, cardinality: '1..n', filter };
}
