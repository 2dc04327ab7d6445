export { connectDiscord, default } from './bundle.js';
export type { DiscordOptions } from './config.js';
