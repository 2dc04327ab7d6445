export { default } from './bundle.js';
export { startBrickDaemon } from './brickd/daemon.js';
export type { BrickDaemon, BrickDaemonOptions } from './brickd/daemon.js';
export { startIrcServer } from './irc/server.js';
export type { IrcServer } from './irc/server.js';
