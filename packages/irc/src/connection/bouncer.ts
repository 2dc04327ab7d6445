import type { Line } from './line.js';

/** The name under which ZNC speaks for itself. It also gives the welcome while ZNC has no server. */
export const ZNC_SERVER = 'irc.znc.in';
/** Asks ZNC for a table of its IRC channels. */
export const LIST_BUFFERS = 'PRIVMSG *status :ListChans';

const NO_SERVER =
  /Reconnecting\.\.\.$|^(You are currently d|D)isconnected from IRC|not connected to IRC!?$|^Cannot connect to IRC/;

/** How many lines ZNC keeps of an IRC channel, and whether it forgets them once they are played back. */
export interface ZncBuffer {
  readonly channel: string;
  readonly size: number;
  readonly clears: boolean;
}

/** Whether a list of capabilities is that of ZNC or soju. */
export function isBouncerOffer({ command, prefix, params }: Line): boolean {
  if (command !== 'CAP' || params[1] !== 'LS') return false;
  return prefix === ZNC_SERVER || /\b(znc\.in\/batch|soju\.im\/bouncer-networks)\b/.test(params.at(-1) ?? '');
}

/** Whether ZNC or one of its modules is speaking. No server allows such a nick. */
export function isFromZnc({ nick, hostname }: Pick<Line, 'nick' | 'hostname'>): boolean {
  return hostname === 'znc.in' && !/^[\w[-`{-}]/.test(nick);
}

/** Whether ZNC says that it has no connection to its server. */
export function saysNoServer(line: Line): boolean {
  return NO_SERVER.test(statusIn(line));
}

/** Whether the server is closing the connection. ZNC keeps the server's ERROR to itself, and quotes it. */
export function isHangUp(line: Line): boolean {
  return line.command === 'ERROR' || /^Error from server/i.test(statusIn(line));
}

/** What ZNC itself says in a line. Its modules may quote people, so only `*status` counts. */
function statusIn(line: Line): string {
  return isFromZnc(line) && line.nick.endsWith('status') ? (line.params.at(-1) ?? '') : '';
}

/** Reads a row of the answer to `LIST_BUFFERS`. Its columns are name, status, in config, buffer and clear. */
export function bufferIn(row: string): ZncBuffer | undefined {
  const [, channel, size, clears] =
    /\| ([#&+]\S*) +\|[^|]*\|[^|]*\| \*?(\d+) +\| \*?([^|]*)\|/.exec(row) ?? [];
  return channel ? { channel, size: Number(size), clears: Boolean(clears?.trim()) } : undefined;
}
