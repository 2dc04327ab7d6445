export { Runtime } from './runtime.js';
export type { LoadedBundle } from './admin/installed-bundles.js';
export { referencesOf } from './services/reference.js';
export { withTimeLimit } from './lifecycle/time-limit.js';
export { mitt } from './mitt.js';
