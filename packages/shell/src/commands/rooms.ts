import {
  authorOf,
  type ChatBroker,
  ChatError,
  ChatHistory,
  type ChatMessage,
  type Command,
  maskedMessage,
  membersOf,
} from '@chat/api';
import { commandsOf, parseCount } from '../arguments.js';
import { messageLine, oneLine, table } from '../layout.js';
import { newestMessages, parentOf } from '../stored-messages.js';
import { type Needs, whyAbsent } from './needs.js';

const TOO_MUCH = 'Older messages are left out, as one command shows at most 1 MiB of text.';
const MOST_FOUND = 50;
const LONG = '--long';

/** The rooms that endpoints name. */
export function roomsInUse(broker: ChatBroker | undefined): string[] {
  return broker?.status().endpoints.flatMap(({ rooms }) => rooms ?? []) ?? [];
}

/** `rooms`, `history`, `search` and `who`. */
export function roomCommands({ hub, components, broker, history, members: sources }: Needs): Command[] {
  const stored = (): ChatHistory => {
    if (history.current) return history.current;
    const reason = whyAbsent(components, ChatHistory, '@chat/journal');
    throw new ChatError('UNAVAILABLE', `There is no history: ${reason}`);
  };
  return commandsOf('chat', {
    rooms: {
      summary: 'Lists the rooms and who listens there',
      async run(_, print, caller) {
        const own = caller.room;
        const known = [own, ...roomsInUse(broker.current), ...((await history.current?.rooms()) ?? [])];
        const endpoints = broker.current?.status().endpoints ?? [];
        const rows = [...new Set(known)].sort().map((room) => {
          const listeners = endpoints.filter(({ rooms }) => rooms?.includes(room) ?? true);
          const ids = listeners.map(({ id }) => id).sort();
          return [room === own ? '*' : '', room, ids.join(', ')];
        });
        print(table([['', 'Room', 'Listeners'], ...rows]));
      },
    },
    history: {
      usage: '[N] [--long]',
      summary: 'Shows the last 20 stored messages, or N',
      async run(words, print, caller) {
        const count = words.find((word) => word !== LONG);
        const { messages, limit } = await newestMessages(stored(), parseCount(count));
        const lines = await transcript(messages, stored(), hub, caller.room, words.includes(LONG));
        if (limit === 'size') lines.push(TOO_MUCH);
        print(lines.join('\n') || 'No messages are stored yet.');
      },
    },
    search: {
      usage: 'WORDS',
      summary: 'Finds stored messages with all the words',
      async run([words = ''], print, caller) {
        const { messages, limit } = await newestMessages(stored(), MOST_FOUND, words.trim());
        const lines = await transcript(messages, stored(), hub, caller.room);
        if (limit) lines.push(`These are the newest ${messages.length}. More words find fewer.`);
        print(lines.join('\n') || 'No stored message has all these words.');
      },
    },
    who: {
      usage: '[ROOM]',
      summary: 'Lists who is in your room, or in ROOM',
      complete: () => roomsInUse(broker.current),
      async run([typed], print, caller) {
        const room = typed?.trim() ?? caller.room;
        const lists = await membersOf(sources.current, room);
        const lines = lists.map(({ network, channel, members, incomplete }) => {
          const names = members.map(({ name }) => name).sort(new Intl.Collator().compare);
          const doubt = incomplete === undefined ? '' : ` (${hub.mask(incomplete)})`;
          return `${network}${channel ? ` ${channel}` : ''}: ${names.join(', ') || 'nobody'}${doubt}`;
        });
        print(lines.map(oneLine).sort().join('\n') || `No channel has people in the room ${oneLine(room)}.`);
      },
    },
  });
}

/** Messages, under their dates unless all are of today. With `isLong`, each has its id and its author under it. */
async function transcript(
  messages: readonly ChatMessage[],
  history: ChatHistory,
  { mask }: Needs['hub'],
  room: string,
  isLong = false,
): Promise<string[]> {
  const lines: string[] = [];
  let day = new Date().toDateString();
  for (const message of messages) {
    const parent = await parentOf(message, history, mask);
    const line = messageLine(maskedMessage(message, mask), room, { parent });
    if (line === undefined) continue;
    const itsDay = new Date(message.time).toDateString();
    if (itsDay !== day) lines.push(`${(day = itsDay)}:`);
    lines.push(line);
    if (isLong) lines.push(`  ${oneLine(message.id)}  ${oneLine(authorOf(message))}`);
  }
  return lines;
}
