export { connectMattermost, default } from './bundle.js';
export type { MattermostOptions } from './config.js';
