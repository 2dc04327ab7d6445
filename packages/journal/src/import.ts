import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import {
  ChatError,
  type ChatMessage,
  createMessage,
  describeError,
  type MessageDraft,
  type SubcommandContext,
} from '@chat/api';
import { retentionSchema } from './config.js';
import { journalPath, openToWrite } from './journal-file.js';
import { Tables } from './tables.js';

/** More than the longest message has, with every character escaped. */
const MOST_LINE_CHARACTERS = 2_000_000;
/** As seconds, these are the years 1973 to 2286. As milliseconds, they are all in early 1970. */
const SECONDS = { from: 1e8, upTo: 1e10 };

/** Adds the messages of an export to the history: all of them, or after any failure none. */
export async function importMessages(
  { dataDir, textOf, progress }: SubcommandContext,
  file = '-',
): Promise<void> {
  const input = file === '-' ? process.stdin : await openFile(file);
  const database = openToWrite(dataDir);
  let [read, added] = [0, 0];
  try {
    const { writer, clock } = new Tables(database);
    clock.save();
    database.begin();
    for await (const batch of batchesOf(textOf(input), file === '-' ? 'standard input' : file)) {
      read += batch.length;
      added += writer.append(batch, 'imported').filter(Boolean).length;
      progress(`Importing: ${read} messages`);
    }
    database.commit();
    await database.sync();
  } catch (error) {
    throw new ChatError('IMPORT_FAILED', `${describeError(error)} Nothing was imported.`, { cause: error });
  } finally {
    database.close();
    progress();
  }
  console.log(`Imported ${added} ${added === 1 ? 'message' : 'messages'}; ${read - added} already there.`);
  const megabytes = Math.ceil(statSync(journalPath(dataDir)).size / 1024 / 1024);
  // The search index has yet to be built, and can take as much again.
  if (megabytes * 2 > retentionSchema.parse({}).maxMegabytes) {
    console.log(
      `The journal has ${megabytes} MiB. To keep all of it, set journal.maxMegabytes to twice that.`,
    );
  }
}

async function openFile(file: string): Promise<AsyncIterable<Buffer>> {
  const stream = createReadStream(file);
  await once(stream, 'ready').catch((error: unknown) => {
    throw new ChatError('IMPORT_FAILED', `Cannot read ${file}: ${describeError(error)}.`);
  });
  return stream;
}

/** The messages in each piece of a text. Node's own `readline` has no limit, and also breaks at U+2028, which JSON may hold. */
async function* batchesOf(text: AsyncIterable<string>, name: string): AsyncGenerator<ChatMessage[]> {
  let [rest, lineNumber, isParsing] = ['', 1, false];
  const parse = (line: string): ChatMessage[] => {
    isParsing = true;
    // This also drops a byte order mark, at the start of any line: files get joined with `cat`.
    const found = line.trim() ? [parseMessage(line.trim())] : [];
    [lineNumber, isParsing] = [lineNumber + 1, false];
    return found;
  };
  try {
    for await (const piece of text) {
      const lines = (rest + piece).split('\n');
      rest = lines.pop() ?? '';
      yield lines.flatMap(parse);
      if (rest.length > MOST_LINE_CHARACTERS) throw new Error('a line has more than 2,000,000 characters');
    }
    yield parse(rest);
  } catch (error) {
    const place = isParsing ? `line ${lineNumber}` : `from line ${lineNumber} on`;
    throw new Error(`${name}, ${place}: ${describeError(error).replace(/\.$/, '')}.`, { cause: error });
  }
}

function parseMessage(line: string): ChatMessage {
  let draft: MessageDraft;
  try {
    draft = Object(JSON.parse(line)) as MessageDraft;
  } catch {
    // The parser's own message would quote the line, control characters and all.
    throw new Error('it is not JSON. Each line must be one object, as "export" writes them');
  }
  // Made-up ones would turn a second import into duplicates.
  if (draft.id === undefined || draft.time === undefined) throw new Error('a message needs "id" and "time"');
  const message = createMessage(draft);
  if (message.time >= SECONDS.from && message.time < SECONDS.upTo) {
    throw new Error(
      `"time" is ${message.time}, and such times look like seconds. It must be milliseconds since 1970, so multiply by 1,000`,
    );
  }
  return message;
}
