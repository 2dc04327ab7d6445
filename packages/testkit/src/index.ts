export { startHub } from './test-hub.js';
export type { TestHub, TestHubOptions } from './test-hub.js';
export { conformanceSuite } from './conformance/suite.js';
export type { ChatNetwork, FarSide, RichNetwork, SeenPost } from './conformance/far-side.js';
export { until } from './until.js';
