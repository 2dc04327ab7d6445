// Carries the bytes of attachments between the hubs' own stores. A file that cannot cross goes as its link or name.
import { type Attachment, ChatError, type ChatMessage, createMessage, describeError } from '@chat/api';
import type { Context, Session } from '../context.js';
import { explain } from '../jetstream/explain.js';
import { MEBIBYTE } from '../jetstream/streams.js';
import type { Objects } from '../wire.js';
import { objectName, objectsOf } from './object-names.js';
import { describeObject, putObject, readObject, removeObjects } from './object-store.js';

/** Whether `upload` has anything to do. An edit may take files away. */
export function hasUploads({ files }: Context, { attachments, replaces }: ChatMessage): boolean {
  if (!attachments || !files?.current) return false;
  return replaces !== undefined || attachments.some(({ id }) => id !== undefined);
}

/** Makes the message's objects those of its files. It waits through outages, and rejects only when the link stops. */
export async function upload(context: Context, message: ChatMessage): Promise<void> {
  if (!hasUploads(context, message)) return;
  const { files, settings, deleted } = context;
  const { replaces, attachments = [] } = message;
  if (replaces !== undefined) {
    const keep = attachments.flatMap((file) => objectName(message, file) ?? []);
    await attempt(context, 'A file that an edit took away stays in NATS', (session) =>
      removeObjects(session, new Set([objectsOf(replaces)]), keep),
    );
  }
  for (const attachment of attachments) {
    const name = objectName(message, attachment);
    if (name === undefined || settings.filesMegabytes === 0) continue;
    await attempt(context, 'A file crosses NATS without its bytes', async (session) => {
      const file = await files?.current?.open(attachment.id ?? '');
      if (!file || (await describeObject(session, name))) return;
      // The bucket drops its oldest chunks, which must not be this file's own, or those of all the others.
      if (file.size > (settings.filesMegabytes * MEBIBYTE) / 2)
        throw new ChatError('FILE_TOO_LARGE', 'it would take more than half of filesMegabytes. Raise that.');
      await putObject(session, name, file.content, () => !deleted.covers(message));
    });
  }
}

/** The message with its files in this hub's store. It rejects only when the link stops. */
export async function download(context: Context, message: ChatMessage, names: Objects): Promise<ChatMessage> {
  const attachments: Attachment[] = [];
  for (const [index, attachment] of (message.attachments ?? []).entries()) {
    const saved = await attempt(context, 'A file from NATS arrives without its bytes', (session) =>
      save(session, message, attachment, names[index]),
    );
    attachments.push({ ...attachment, ...saved });
  }
  return createMessage({ ...message, attachments });
}

async function save(
  session: Session,
  message: ChatMessage,
  attachment: Attachment,
  name: string | undefined,
): Promise<Attachment | undefined> {
  const { id: endpoint, store, deleted } = session;
  const files = session.files?.current;
  if (!files || !name) return undefined;
  // An edit names again the files that stay. They must keep their ids, or they would be posted as new ones.
  const [known] = (await store?.current?.links(endpoint, { remoteId: name }).catch(() => [])) ?? [];
  if (known?.note !== undefined) return JSON.parse(known.note) as Attachment;
  const found = await describeObject(session, name);
  if (!found) return undefined;
  if (found.size > files.maxBytes)
    throw new ChatError('FILE_TOO_LARGE', "it is larger than this hub's maxFileMegabytes.");
  async function* untilDeleted(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      yield chunk;
      if (deleted.covers(message)) throw new ChatError('CLOSED', 'Its message is deleted.');
    }
  }
  try {
    const content = untilDeleted(readObject(session, name, found.digest));
    const saved = await files.save({ ...attachment, content }, [message.id]);
    const link = { messageId: message.id, remoteId: name, note: JSON.stringify(saved) };
    await store?.current?.link(endpoint, [link]).catch(() => undefined);
    return saved;
  } catch (error) {
    if (!deleted.covers(message)) throw error;
    return undefined;
  }
}

function attempt<T>(
  { sessions, losses, stop }: Context,
  otherwise: string,
  work: (session: Session) => Promise<T>,
): Promise<T | undefined> {
  return sessions.persist(work).catch((error: unknown) => {
    stop.throwIfAborted();
    losses.report(`${otherwise}: ${describeError(explain(error))}`, otherwise);
    return undefined;
  });
}
