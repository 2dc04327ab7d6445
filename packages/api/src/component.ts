import type { Logger } from './logger.js';
import type { Schema } from './schema.js';
import type { Many, Optional, PropertiesOf, Reference, Service, Undo, ValueOf } from './service.js';

/** A component's references, by the names under which `activate` receives them. */
type Needs = Readonly<Record<string, Service | Reference>>;

/** What `activate` receives for its `needs`: a service for each 1..1 reference, a live view for the others. */
export type Injected<N extends Needs> = {
  readonly [K in keyof N]: N[K] extends Reference<infer T, infer P, infer C>
    ? C extends '1..1'
      ? T
      : C extends '0..1'
        ? Optional<T, P>
        : Many<T, P>
    : ValueOf<N[K]>;
};

/** Where a component's settings come from and what they look like. */
export interface ConfigDeclaration<C = unknown> {
  /** The name of the configuration: `etc/<pid>.cfg`, or `--set <pid>.key=value`. */
  readonly pid: string;
  readonly schema: Schema<C>;
  /** Wait for a configuration instead of starting on the defaults. Default: false. */
  readonly required?: boolean;
  /** Run one more instance for each `<pid>~name` configuration. Default: true. */
  readonly factory?: boolean;
}

/**
 * Publishes a declared service, at the end of `activate` or at once if that is over. Among providers the
 * highest `ranking` wins (default 0). The result withdraws it early and waits for its users to let go.
 */
export type Provide<S extends Service = Service> = <T extends S>(
  service: T,
  value: ValueOf<T>,
  ...properties: object extends PropertiesOf<T>
    ? [properties?: PropertiesOf<T> & { readonly ranking?: number }]
    : [properties: PropertiesOf<T> & { readonly ranking?: number }]
) => () => Promise<void>;

/** The tools of one activation. Whatever is registered through them is undone when it ends. */
export interface ComponentContext<C = unknown, S extends Service = Service> {
  /** The component's name, with `~name` for a factory configuration. */
  readonly name: string;
  /** The validated settings that this activation began with. */
  readonly config: C;
  readonly log: Logger;
  /** Aborted just before the clean-up, or earlier if an unfinished activation is no longer wanted. */
  readonly signal: AbortSignal;
  readonly provide: Provide<S>;
  /** Registers a clean-up. They run last to first, also when `activate` fails half-way. */
  readonly defer: (undo: Undo) => void;
  /** Takes changed settings without a restart. The hook returns false for a change that needs one. */
  readonly modified: (hook: (config: C) => boolean | Promise<boolean>) => void;
}

/** A unit that is active exactly while its mandatory references and required config are present. */
export interface Component<N extends Needs = Needs, C = unknown, S extends Service = Service> {
  /** Unique in a hub, such as `tf.lcd`. */
  readonly name: string;
  readonly needs?: N;
  /** Every service that `activate` may provide. The resolver and `diag` read this list. */
  readonly provides?: readonly S[];
  readonly config?: ConfigDeclaration<C>;
  /** Stay idle until another component refers to one of `provides`. */
  readonly lazy?: boolean;
  /** Sets the component up. It has a time limit, so connect in the background. */
  activate(needs: Injected<N>, context: ComponentContext<C, S>): void | Promise<void>;
}

/** Declares a component, and infers the types of `activate` from the declaration. */
export function defineComponent<N extends Needs, C = undefined, S extends Service = never>(
  component: Component<N, C, S>,
): Component {
  return component;
}
