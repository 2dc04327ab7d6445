export { Runtime } from './runtime.js';
export type { RuntimeOptions } from './runtime.js';
export type { BundleSource, LoadedBundle } from './bundle-table.js';
export { referencesOf } from './reference.js';
