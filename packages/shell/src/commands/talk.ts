import { type Command, createMessage, type MessageKind, type Send } from '@chat/api';
import { commandsOf, type Definition } from '../arguments.js';
import { oneLine } from '../layout.js';
import type { Session } from '../session.js';

const ORIGIN = { protocol: 'shell', network: 'shell' };

/** The shell's way into the chat. */
export interface Link {
  /** Of its endpoint. */
  readonly id: string;
  readonly send: Send;
  /** For completion. */
  readonly rooms?: () => readonly string[];
}

/** `send`, `me`, `nick` and `room`. */
export function talkCommands(session: Session, { id: senderId, send, rooms }: Link): Command[] {
  const saying = (kind: MessageKind, summary: string): Definition => ({
    usage: 'TEXT',
    summary,
    async run([message = '']) {
      await send({ senderId, sender: session.nick, room: session.room, kind, message, origin: ORIGIN });
    },
  });
  const choose = (key: 'nick' | 'room', name = ''): string => {
    const chosen = oneLine(name).trim() || session[key];
    // A name that is too long is refused now, and not with every message.
    createMessage({ senderId, sender: '.', message: '.', [key === 'nick' ? 'sender' : 'room']: chosen });
    return (session[key] = chosen);
  };
  return commandsOf('chat', {
    send: saying('text', 'Sends the rest of the line to your room'),
    me: saying('action', 'Sends an action, like /me on IRC'),
    nick: {
      usage: '[NAME]',
      summary: 'Shows or changes the name that you send as',
      run: ([name], print) => print(`You send as ${choose('nick', name)}.`),
    },
    room: {
      usage: '[NAME]',
      summary: 'Shows or changes the room that you send to',
      complete: () => rooms?.() ?? [],
      run: ([name], print) => print(`You are in the room ${choose('room', name)}.`),
    },
  });
}
