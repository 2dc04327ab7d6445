export { default } from './bundle.js';
export { connectShell } from './connect.js';
export type { ShellOptions } from './connect.js';
