import {
  ChatError,
  type ChatHistory,
  type ChatJournal,
  type ChatMessage,
  clockTime,
  remainsOf,
  shortForm,
} from '@chat/api';
import { describeOutcome } from '../mailbox/counts.js';
import type { Mailbox } from '../mailbox/mailbox.js';
import type { Mailboxes } from '../routing/mailboxes.js';
import type { Dropped, Passage } from './trace.js';

const MOST_FOUND = 5;
const SHOWN_CHARACTERS = 60;
const PAGE = 1_000;

type Mask = (text: string) => string;

/** Answers "why did this not arrive?", for the message with an id or for the newest that have some words. */
export async function explain(
  asked: string,
  mailboxes: Mailboxes,
  history: ChatHistory | undefined,
  mask: Mask,
): Promise<string> {
  const { trace, deletions } = mailboxes;
  if (deletions.has(asked)) return `${asked} was deleted.`;
  const line = trace.lines.peek(asked);
  if (line) return ofDropped(line, mask);
  const message = await history?.get(asked);
  if (message ?? trace.passages.has(asked)) return ofMessage(asked, message, mailboxes, history, mask);

  const words = asked.toLowerCase().split(/\s+/);
  const stored = (await history?.list({ limit: MOST_FOUND, words: asked })) ?? [];
  const answers = await Promise.all(
    stored
      .filter((one) => remainsOf(one, deletions.has))
      .map((one) => ofMessage(one.id, one, mailboxes, history, mask)),
  );
  const dropped = [...trace.lines.entriesAscending()]
    .map(([, one]) => one)
    .filter(({ sender, message: text }) =>
      words.every((word) => `${sender} ${text}`.toLowerCase().includes(word)),
    );
  answers.push(...dropped.slice(-MOST_FOUND).map((one) => ofDropped(one, mask)));
  if (answers.length > 0) return answers.join('\n');
  const searched = history ? 'No stored message and no' : 'The journal is not running, and no';
  throw new ChatError(
    'UNKNOWN_MESSAGE',
    `${searched} line that was dropped lately has that id or those words. It was deleted, or never reached the hub.`,
  );
}

function ofDropped({ id, time, sender, message, senderId, reason }: Dropped, mask: Mask): string {
  return `${heading(id, time, sender, mask(message))}\n  came in by ${senderId}, and was dropped, as ${reason}`;
}

async function ofMessage(
  id: string,
  stored: ChatMessage | undefined,
  mailboxes: Mailboxes,
  history: ChatHistory | undefined,
  mask: Mask,
): Promise<string> {
  const passage = mailboxes.trace.passages.peek(id) ?? {};
  const way = passage.way ?? stored;
  if (!way) return `${id} is no longer known.`;
  const lines = [
    stored ? heading(id, stored.time, stored.sender, mask(shortForm(stored) ?? stored.message)) : id,
    `came in by ${way.senderId}, for the room ${way.room}`,
    ...(passage.changedBy ?? []).map((name) => `was changed by ${name}`),
  ];
  const audience = mailboxes.listeningTo(way.room).filter((mailbox) => mailbox.takes(way));
  // Retention may have taken it from a backlog, which leaves no note for each message.
  const isSure = stored !== undefined || passage.way?.position === undefined || !history;
  for (const mailbox of audience) {
    const waits = await holds(mailbox, id, passage, mailboxes.storage().journal);
    lines.push(
      `${mailbox.id}: ${waits ? `waits, as ${causeOf(mailbox)}` : outcomeAt(mailbox, passage, isSure)}`,
    );
  }
  if (audience.length === 0) lines.push('no other endpoint listens to that room');
  return lines.join('\n  ');
}

/** The text is masked first, as half of a secret would not be recognised. */
function heading(id: string, time: number, sender: string, text: string): string {
  const line = `${sender}: ${text}`.replace(/\s+/g, ' ');
  const [start = ''] = new RegExp(`^.{0,${SHOWN_CHARACTERS}}`, 'u').exec(line) ?? [];
  return `${clockTime(time)} ${start}${start === line ? '' : '…'} (${id})`;
}

function outcomeAt({ id, since }: Mailbox, { way, failures }: Passage, isSure: boolean): string {
  const failure = failures?.get(id);
  if (failure) return describeOutcome(failure);
  if (!way || !isSure) return 'does not wait, and it is too long ago to say more';
  return way.sequence > since.sequence ? 'delivered' : 'did not listen to that room yet';
}

function causeOf({ listener, health }: Mailbox): string {
  if (!listener) return 'the endpoint is away';
  if (health.state === 'up') return 'it is under way, or behind other messages';
  return `the endpoint is ${health.state}${health.reason ? `: ${health.reason}` : ''}`;
}

async function holds(
  { backlog }: Mailbox,
  id: string,
  { way }: Passage,
  journal?: ChatJournal,
): Promise<boolean> {
  if (backlog.slots().some(({ state, entry }) => state !== 'settled' && entry.message.id === id)) return true;
  for (const { audience, after, upTo } of backlog.spans()) {
    if (way?.position !== undefined && way.position > after && way.position <= upTo) return true;
    // Of a message from an earlier run, only the journal knows the place.
    for (let from = way ? upTo : after; journal && from < upTo;) {
      const page = await journal.read({ ...audience, after: from, upTo }, PAGE);
      if (page.some(({ message }) => message.id === id)) return true;
      from = page.at(-1)?.position ?? upTo;
    }
  }
  return false;
}
