export { default } from './bundle.js';
export { connectNats } from './connect.js';
export type { NatsOptions } from './config.js';
