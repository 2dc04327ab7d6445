export { connectIrc, default } from './bundle.js';
export type { IrcOptions } from './config.js';
