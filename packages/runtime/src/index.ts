export { Runtime } from './runtime.js';
export type { RuntimeOptions } from './runtime.js';
export type { BundleSource, LoadedBundle } from './admin/installed-bundles.js';
export { referencesOf } from './services/reference.js';
