import { type Cardinality, defineService } from './service.js';

/** An installed bundle. */
export interface BundleInfo {
  /** Counts up from 1 in the order of installation. */
  readonly id: number;
  /** Its package's name. */
  readonly name: string;
  readonly version: string;
  readonly state: 'active' | 'stopped';
}

/** Plugs bundles in and out. `bundle` is a package name or an id. Each call resolves once the hub has settled. */
export interface Bundles {
  list(): readonly BundleInfo[];
  /** Loads an installed package or a folder, and starts it. */
  install(location: string): Promise<BundleInfo>;
  start(bundle: string): Promise<BundleInfo>;
  stop(bundle: string): Promise<BundleInfo>;
  /** Loads its code again. If the new code does not load or activate, the old runs on and this rejects. */
  update(bundle: string): Promise<BundleInfo>;
  uninstall(bundle: string): Promise<BundleInfo>;
}

export const Bundles = defineService<Bundles>('Bundles');

/** Each state but `active` says why the component is not. */
export type ComponentState =
  | 'active'
  | 'activating'
  | 'deactivating'
  /** Switched off by `Components.disable`. */
  | 'disabled'
  /** Its required configuration is absent. */
  | 'unconfigured'
  /** Its configuration is invalid. */
  | 'misconfigured'
  /** A mandatory service is absent. */
  | 'waiting'
  /** Lazy, and nobody needs it. */
  | 'idle'
  /** `activate` threw or ran out of time, and will be tried again. */
  | 'failed';

/** One reference of a component. */
interface ReferenceInfo {
  readonly name: string;
  readonly service: string;
  readonly cardinality: Cardinality;
  readonly filter: object | undefined;
  /** The components whose services it uses, or could use now. `host` stands for the host. */
  readonly providers: readonly string[];
}

/** A component of a started bundle; one for each factory configuration. */
export interface ComponentInfo {
  readonly name: string;
  readonly bundle: string;
  readonly state: ComponentState;
  readonly pid: string | undefined;
  readonly provides: readonly string[];
  readonly references: readonly ReferenceInfo[];
}

/** A published service. */
export interface ServiceInfo {
  readonly service: string;
  /** A component's name, or `host`. */
  readonly provider: string;
  readonly ranking: number;
  readonly properties: object;
  readonly consumers: readonly string[];
}

/** Shows and switches components. */
export interface Components {
  list(): readonly ComponentInfo[];
  services(): readonly ServiceInfo[];
  /** One sentence from a component to the root cause of its state and the fix. Undefined if it is active. */
  diagnose(name: string): string | undefined;
  enable(name: string): Promise<void>;
  disable(name: string): Promise<void>;
  /** Calls `changed` soon after bundles, components or services change, until the result is called. */
  watch(changed: () => void): () => void;
}

export const Components = defineService<Components>('Components');
