export { connectXmpp, default } from './bundle.js';
export type { XmppOptions } from './config.js';
