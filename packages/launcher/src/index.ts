export { launch } from './launch.js';
export type { RunDefinition } from './run-definition.js';
