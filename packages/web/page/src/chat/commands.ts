import { me } from '../me.js';
import { roomLink } from './links.js';

/** What a line comes to: something to post, or a note for the user alone. */
export type Outcome = { readonly text: string; readonly event?: string } | { readonly note: string };

/** Runs a line's command, if it has one. Throws for one that it does not know, which must never be posted. */
export function interpret(line: string, rooms: readonly string[]): Outcome {
  if (!line.startsWith('/')) return { text: line };
  if (line.startsWith('//')) return { text: line.slice(1) };
  const [, command = '', rest = ''] = /^\/(\S*)\s*(.*)$/s.exec(line.trimEnd()) ?? [];
  const argument = (name: string): string => {
    if (rest) return rest;
    throw new Error(`Write /${command} ${name}.`);
  };
  switch (command.toLowerCase()) {
    case 'me':
      return { text: argument('TEXT'), event: 'user_action' };
    case 'nick':
      me.rename(argument('NAME'));
      return { note: `You are now ${me.name}.` };
    case 'join':
      join(argument('ROOM'), rooms);
      return { note: '' };
    case 'help':
      return { note: help() };
    default:
      throw new Error(
        `There is no command /${command.slice(0, 40)}. /help lists them, and // sends a slash.`,
      );
  }
}

function help(): string {
  return [
    '/me TEXT says what you do.',
    ...(me.mayRename ? ['/nick NAME changes your name.'] : []),
    '/join ROOM opens a room.',
    '//TEXT sends a text that starts with one slash.',
    'Tab completes a name, Shift-Enter starts a new line, and ↑ edits your last message.',
  ].join('\n');
}

function join(name: string, rooms: readonly string[]): void {
  // People who come from IRC write #dev for the room dev.
  const room = [name, name.replace(/^#/, '')].find((each) => rooms.includes(each)) ?? name;
  if (!me.mayUse(room)) throw new Error(`Your invitation is for ${rooms.join(', ')}.`);
  location.hash = roomLink(room);
}
