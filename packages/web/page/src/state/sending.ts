import { fileSize } from '../text/words.js';
import type { Line } from './outbox.js';
import type { Session } from './session.js';

const MOST_FILES = 10;

/** What Enter does with the box: it runs a command, or moves the draft to the outbox. If it throws, the draft stays. */
export function submit(session: Session): void {
  const { drafts, outbox, username, shown } = session;
  const { room } = shown;
  const { text, files, replyTo, editing } = drafts.of(room);
  if (!editing && !text.trim() && files.length === 0) return;
  if (editing) {
    outbox.add({ room, username, text, edits: editing.id, files: [] });
    return drafts.end(room, 'all');
  }
  const said = interpret(text, session);
  if (!said) return drafts.change(room, { text: '' });
  outbox.add({ room, username, replyTo, files, ...said });
  drafts.end(room, 'all');
  session.go({ room }, !shown.at && !shown.search);
}

/** Adds files to the draft, or throws and adds none. */
export function attach({ drafts, files: kept, shown: { room }, identity }: Session, list: FileList): void {
  const added = Array.from(list);
  const { files, editing } = drafts.of(room);
  const most = identity.maxFileBytes;
  const tooLarge = added.find(({ size }) => size > most);
  if (most === 0) throw new Error('This hub keeps no files.');
  if (editing) throw new Error('An edit changes only the text.');
  if (files.length + added.length > MOST_FILES) throw new Error(`A message can have ${MOST_FILES} files.`);
  if (tooLarge) throw new Error(`${tooLarge.name} is larger than the ${fileSize(most)} that the hub takes.`);
  drafts.change(room, { files: [...files, ...added.map((file) => kept.keep(file))] });
}

/** Gives what is to be posted, if anything. Throws for a command that it does not know, which must never be posted. */
function interpret(line: string, session: Session): Pick<Line, 'text' | 'event'> | undefined {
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
      session.rename(argument('NAME'));
      return void session.tell({ text: `You are now ${session.name}.` });
    case 'join':
      return void join(argument('ROOM'), session);
    case 'help':
      return void session.tell({ text: help(session) });
    default:
      throw new Error(
        `There is no command /${command.slice(0, 40)}. /help lists them, and // sends a slash.`,
      );
  }
}

function help({ mayRename }: Session): string {
  return [
    '/me TEXT says what you do.',
    ...(mayRename ? ['/nick NAME changes your name.'] : []),
    '/join ROOM opens a room.',
    '//TEXT sends a text that starts with one slash.',
    '**bold**, *italic*, ~~struck~~, ||spoiler||, `code`, ``` around a block, > quotation. \\ keeps a mark as it is.',
    'Tab completes a name, Shift-Enter starts a new line, and ↑ edits your last message.',
    'Shift-Tab leads to the messages, and ↑ and ↓ through them.',
  ].join('\n');
}

function join(name: string, session: Session): void {
  // People who come from IRC write #dev for the room dev.
  const room = [name, name.replace(/^#/, '')].find((each) => session.rooms.has(each)) ?? name;
  if (!session.mayUse(room)) throw new Error(`Your invitation is for ${[...session.rooms].join(', ')}.`);
  session.go({ room });
}
