export { connectSlack, default } from './bundle.js';
export type { SlackOptions } from './config.js';
