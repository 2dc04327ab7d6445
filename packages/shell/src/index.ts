export { default } from './bundle.js';
export { connectShell, type ShellOptions } from './connect.js';
