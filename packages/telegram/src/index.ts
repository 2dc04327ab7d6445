export { connectTelegram, default } from './bundle.js';
export type { TelegramOptions } from './config.js';
