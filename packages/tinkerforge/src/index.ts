export { default } from './bundle.js';
export { connectTinkerforge } from './connect.js';
export type { TinkerforgeOptions } from './config.js';
