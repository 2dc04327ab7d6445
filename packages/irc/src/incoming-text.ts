/* eslint-disable no-control-regex -- IRC marks colours and CTCP with control characters */
import { type MessageKind, plainText } from '@chat/api';
import type { Line } from './line.js';

// Bold, italics and the like are single control characters, which `plainText` removes.
const COLOURS = /\x03(\d\d?(,\d\d?)?)?|\x04([\da-f]{6}(,[\da-f]{6})?)?/gi;
// Some clients leave out the closing mark, and a server cuts it off a long line.
const ACTION = /^\x01ACTION /i;

/** What a line means to the people in an IRC channel. */
export interface Heard {
  readonly sender: string;
  readonly message: string;
  readonly kind: MessageKind;
}

/** Undefined for what is not meant to be read: a CTCP request, empty text, or a line of the server's own. */
export function heardIn({ nick, command, params }: Line): Heard | undefined {
  const [first = '', second = '', third = ''] = params;
  switch (command) {
    case 'PRIVMSG':
    case 'NOTICE':
      if (!second.startsWith('\x01')) return heard(nick, second, command === 'NOTICE' ? 'notice' : 'text');
      return ACTION.test(second) ? heard(nick, second.replace(ACTION, ''), 'action') : undefined;
    case 'JOIN':
      return heard(nick, `joined ${first}`, 'event');
    case 'PART':
      return heard(nick, `left ${first}${because(second)}`, 'event');
    case 'QUIT':
      return heard(nick, `quit${because(first)}`, 'event');
    case 'KICK':
      return heard(nick, `kicked ${second} from ${first}${because(third)}`, 'event');
    case 'NICK':
      return heard(nick, `is now known as ${first}`, 'event');
    case 'TOPIC':
      return heard(
        nick,
        second ? `set the topic of ${first}: ${second}` : `cleared the topic of ${first}`,
        'event',
      );
    default:
      return undefined;
  }
}

function heard(nick: string, text: string, kind: MessageKind): Heard | undefined {
  const sender = plainText(nick);
  const message = plainText(text.replace(COLOURS, ''));
  return sender && message.trim() ? { sender, message, kind } : undefined;
}

function because(reason: string): string {
  return reason ? ` (${reason})` : '';
}
