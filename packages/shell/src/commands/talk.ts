import { ChatError, type Command, createMessage, type MessageKind, type Send } from '@chat/api';
import { oneLine } from '../layout.js';
import type { Session } from '../session.js';

const ORIGIN = { protocol: 'shell', network: 'shell' };

/** The shell's way into the chat. */
export interface Link {
  readonly send: Send;
  /** For completion. */
  readonly rooms?: () => readonly string[];
}

/** `send`, `me`, `nick` and `room`. Each takes the rest of its line as it is. */
export function talkCommands(senderId: string, session: Session, link: Link): Command[] {
  const saying = (name: string, kind: MessageKind, summary: string): Command => ({
    scope: 'chat',
    name,
    usage: 'TEXT',
    summary,
    async run(message) {
      if (!message.trim()) throw new ChatError('USAGE', `Usage: ${name} TEXT`);
      await link.send({ senderId, sender: session.nick, room: session.room, kind, message, origin: ORIGIN });
    },
  });
  const choose = (key: 'nick' | 'room', rest: string): string => {
    const chosen = { ...session, [key]: oneLine(rest).trim() || session[key] };
    // A name that is too long is refused now, and not with every message.
    createMessage({ senderId, sender: chosen.nick, room: chosen.room, message: '.' });
    return (session[key] = chosen[key]);
  };
  return [
    saying('send', 'text', 'Sends the rest of the line to your room'),
    saying('me', 'action', 'Sends an action, like /me on IRC'),
    {
      scope: 'chat',
      name: 'nick',
      usage: '[NAME]',
      summary: 'Shows or changes the name that you send as',
      run: (rest, print) => print(`You send as ${choose('nick', rest)}.`),
    },
    {
      scope: 'chat',
      name: 'room',
      usage: '[NAME]',
      summary: 'Shows or changes the room that you send to',
      complete: () => link.rooms?.() ?? [],
      run: (rest, print) => print(`You are in the room ${choose('room', rest)}.`),
    },
  ];
}
