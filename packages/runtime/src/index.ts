export { Runtime } from './runtime.js';
export type { LoadedBundle } from './admin/installed-bundles.js';
export type { Config } from './lifecycle/instance.js';
export { referencesOf } from './services/reference.js';
export { withTimeLimit } from './lifecycle/time-limit.js';
