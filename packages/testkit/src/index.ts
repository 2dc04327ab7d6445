export { startHub } from './test-hub.js';
export type { TestHub, TestHubOptions } from './test-hub.js';
export { conformanceSuite } from './conformance.js';
export type { ConformanceOptions, FarSide } from './conformance.js';
export { until } from './until.js';
