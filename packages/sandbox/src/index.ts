export { default } from './bundle.js';
export { startBrickDaemon } from './brickd/simulator.js';
export type { BrickDaemon } from './brickd/simulator.js';
export type { BrickDaemonOptions } from './brickd/daemon.js';
export { startIrcServer } from './irc/server.js';
export type { IrcServer } from './irc/server.js';
