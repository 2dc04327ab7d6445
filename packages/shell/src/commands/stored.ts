import { authorOf, ChatHistory, type ChatMessage, type Command, maskedMessage } from '@chat/api';
import { commandsOf, parseCount } from '../arguments.js';
import { messageLine, oneLine } from '../layout.js';
import { type Needs, unavailable } from './needs.js';

const PAGE = 50;
/** The most text that one command lists, in UTF-16 units. */
const MOST_TEXT = 1024 * 1024;
const TOO_MUCH = 'Older messages are left out, as one command shows at most 1 MiB of text.';
const MOST_FOUND = 50;
const LONG = '--long';

/** `history` and `search`. */
export function storedCommands(needs: Needs): Command[] {
  return commandsOf('chat', {
    history: {
      usage: '[N] [--long]',
      summary: 'Shows the last 20 stored messages, or N',
      async run(words, print, { room }) {
        const { messages, limit } = await newest(needs, parseCount(words.find((word) => word !== LONG)));
        const lines = await transcript(messages, needs, room, words.includes(LONG));
        if (limit === 'size') lines.push(TOO_MUCH);
        print(lines.join('\n') || 'No messages are stored yet.');
      },
    },
    search: {
      usage: 'WORDS',
      summary: 'Finds stored messages with all the words',
      async run([words = ''], print, { room }) {
        const { messages, limit } = await newest(needs, MOST_FOUND, words.trim());
        const lines = await transcript(messages, needs, room);
        if (limit) lines.push(`These are the newest ${messages.length}. More words find fewer.`);
        print(lines.join('\n') || 'No stored message has all these words.');
      },
    },
  });
}

/** The message that a reply answers. Without it the reply still shows, so a failure to read it is none. */
export async function parentOf({ replyTo }: ChatMessage, needs: Needs): Promise<ChatMessage | undefined> {
  const parent = replyTo && (await needs.history.current?.get(replyTo).catch(() => undefined));
  return parent ? maskedMessage(parent, needs.hub.mask) : undefined;
}

/** The newest `count` messages that have a line, oldest first. `limit` names what kept an older one out. */
async function newest(
  needs: Needs,
  count: number,
  words?: string,
): Promise<{ messages: ChatMessage[]; limit?: 'count' | 'size' }> {
  const history = needs.history.current ?? unavailable('There is no history', needs, ChatHistory);
  const messages: ChatMessage[] = [];
  for (let size = 0; ;) {
    const page = await history.list({ limit: PAGE, before: messages[0]?.id, words, withoutDeletions: true });
    for (const message of page.toReversed()) {
      if (messages.length === count) return { messages, limit: 'count' };
      size += message.message.length;
      if (size > MOST_TEXT) return { messages, limit: 'size' };
      messages.unshift(message);
    }
    if (page.length < PAGE) return { messages };
  }
}

/** Messages, under their dates unless all are of today. With `isLong`, each has its id and its author under it. */
async function transcript(
  messages: ChatMessage[],
  needs: Needs,
  room: string,
  isLong = false,
): Promise<string[]> {
  const lines: string[] = [];
  let day = new Date().toDateString();
  for (const message of messages) {
    const parent = await parentOf(message, needs);
    const itsDay = new Date(message.time).toDateString();
    if (itsDay !== day) lines.push(`${(day = itsDay)}:`);
    lines.push(messageLine(maskedMessage(message, needs.hub.mask), room, { parent }) ?? '');
    if (isLong) lines.push(`  ${oneLine(message.id)}  ${oneLine(authorOf(message))}`);
  }
  return lines;
}
