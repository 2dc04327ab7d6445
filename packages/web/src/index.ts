export { default } from './bundle.js';
export { connectWeb } from './connect.js';
export type { WebChannel } from './connect.js';
export type { WebOptions } from './config.js';
