/** The shell's components. */
export const CONSOLE = 'shell.console';
export const CHAT = 'shell.chat';
export const ADMIN = 'shell.admin';
export const SOCKET = 'shell.socket';
