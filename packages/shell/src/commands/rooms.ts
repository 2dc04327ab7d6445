import {
  type ChatBroker,
  ChatError,
  ChatHistory,
  type ChatMessage,
  type Command,
  type Components,
  type Optional,
} from '@chat/api';
import { whyAbsent } from '../absence.js';
import { parseCount, wordCommand } from '../arguments.js';
import { messageLine, table } from '../layout.js';

const MOST_FOUND = 50;

interface Needs {
  readonly components: Components;
  readonly broker: Optional<ChatBroker>;
  readonly history: Optional<ChatHistory>;
}

/** The rooms that endpoints name. */
export function roomsInUse(broker: ChatBroker | undefined): string[] {
  return broker?.status().endpoints.flatMap(({ rooms }) => rooms ?? []) ?? [];
}

/** `rooms`, `history` and `search`. */
export function roomCommands({ components, broker, history }: Needs, currentRoom: () => string): Command[] {
  const stored = (): ChatHistory => {
    if (history.current) return history.current;
    const reason = whyAbsent(components, ChatHistory, '@chat/journal');
    throw new ChatError('UNAVAILABLE', `There is no history: ${reason}`);
  };
  return [
    wordCommand({
      scope: 'chat',
      name: 'rooms',
      summary: 'Lists the rooms and who listens there',
      async run(_, print) {
        const known = [
          currentRoom(),
          ...roomsInUse(broker.current),
          ...((await history.current?.rooms()) ?? []),
        ];
        const endpoints = broker.current?.status().endpoints ?? [];
        const rows = [...new Set(known)].sort().map((room) => {
          const listeners = endpoints.filter(({ rooms }) => rooms?.includes(room) ?? true);
          return [
            room === currentRoom() ? '*' : '',
            room,
            listeners
              .map(({ id }) => id)
              .sort()
              .join(', '),
          ];
        });
        print(table([['', 'Room', 'Listeners'], ...rows]));
      },
    }),
    wordCommand({
      scope: 'chat',
      name: 'history',
      usage: '[N]',
      summary: 'Shows the last 20 stored messages, or N',
      async run([count], print) {
        const messages = await stored().list({ limit: parseCount(count) });
        print(transcript(messages, currentRoom()) || 'No messages are stored yet.');
      },
    }),
    {
      scope: 'chat',
      name: 'search',
      usage: 'WORDS',
      summary: 'Finds stored messages with all the words',
      async run(words, print) {
        if (!words.trim()) throw new ChatError('USAGE', 'Usage: search WORDS');
        const found = await stored().list({ limit: MOST_FOUND + 1, words: words.trim() });
        print(
          transcript(found.slice(-MOST_FOUND), currentRoom()) || 'No stored message has all these words.',
        );
        if (found.length > MOST_FOUND) print(`These are the newest ${MOST_FOUND}. More words find fewer.`);
      },
    },
  ];
}

/** Messages, under their dates unless all are of today. */
function transcript(messages: readonly ChatMessage[], room: string): string {
  const lines: string[] = [];
  let day = new Date().toDateString();
  for (const message of messages) {
    const itsDay = new Date(message.time).toDateString();
    if (itsDay !== day) lines.push(`${(day = itsDay)}:`);
    lines.push(messageLine(message, room));
  }
  return lines.join('\n');
}
