export { default } from './bundle.js';
export { startDaemon as startBrickDaemon } from './brickd/daemon.js';
export type { BrickDaemonOptions, Daemon as BrickDaemon } from './brickd/daemon.js';
export { startIrcServer } from './irc/server.js';
