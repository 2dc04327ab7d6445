export { default } from './bundle.js';
export { connectIrc } from './connect.js';
export type { IrcOptions } from './config.js';
