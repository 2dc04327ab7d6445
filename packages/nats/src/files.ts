import { type Attachment, ChatError, type ChatMessage, createMessage } from '@chat/api';
import type { Context } from './context.js';
import type { Losses } from './losses.js';
import { objectName, objectsOf } from './object-names.js';
import { ObjectStore } from './object-store.js';
import type { Objects } from './wire.js';

/** Carries the bytes of attachments between the hubs' own stores. A file that cannot cross goes as its link or name. */
export class Files {
  constructor(
    private readonly context: Context,
    private readonly losses: Losses,
  ) {}

  /** Whether `upload` has anything to do. An edit may take files away. */
  concern({ attachments, replaces }: ChatMessage): boolean {
    if (!attachments || !this.context.host.files?.current) return false;
    return replaces !== undefined || attachments.some(({ id }) => id !== undefined);
  }

  /** Makes the message's objects those of its files. It waits through outages, and rejects only when the link stops. */
  async upload(message: ChatMessage): Promise<void> {
    if (!this.concern(message)) return;
    const { host, settings, deleted } = this.context;
    const { replaces, attachments = [] } = message;
    if (replaces !== undefined) {
      const keep = attachments.flatMap((file) => objectName(message, file) ?? []);
      await this.#attempt('A file that an edit took away stays in NATS', (store) =>
        store.remove([objectsOf(replaces)], keep),
      );
    }
    for (const attachment of attachments) {
      const name = objectName(message, attachment);
      if (name === undefined || settings.filesMegabytes === 0) continue;
      await this.#attempt('A file crosses NATS without its bytes', async (store) => {
        const file = await host.files?.current?.open(attachment.id ?? '');
        if (!file || (await store.describe(name))) return;
        // The bucket drops its oldest chunks, which must not be this file's own, or those of all the others.
        if (file.size > (settings.filesMegabytes * 2 ** 20) / 2)
          throw new ChatError(
            'FILE_TOO_LARGE',
            'it would take more than half of filesMegabytes. Raise that.',
          );
        await store.put(name, file.content, () => !deleted.covers(message));
      });
    }
  }

  /** The message with its files in this hub's store. It rejects only when the link stops. */
  async download(message: ChatMessage, objects: Objects): Promise<ChatMessage> {
    const attachments: Attachment[] = [];
    for (const [index, attachment] of (message.attachments ?? []).entries()) {
      const name = objects[index];
      const saved =
        name &&
        (await this.#attempt('A file from NATS arrives without its bytes', (store) =>
          this.#save(store, message, attachment, name),
        ));
      attachments.push({ ...attachment, ...saved });
    }
    return createMessage({ ...message, attachments });
  }

  async #save(
    store: ObjectStore,
    message: ChatMessage,
    attachment: Attachment,
    name: string,
  ): Promise<Attachment | undefined> {
    const { id: endpoint, host, deleted } = this.context;
    const files = host.files?.current;
    if (!files) return undefined;
    // An edit names again the files that stay. They must keep their ids, or they would be posted as new ones.
    const [known] = (await host.store?.current?.links(endpoint, { remoteId: name }).catch(() => [])) ?? [];
    if (known?.note !== undefined) return JSON.parse(known.note) as Attachment;
    const found = await store.describe(name);
    if (!found) return undefined;
    if (found.size > files.maxBytes)
      throw new ChatError('FILE_TOO_LARGE', "it is larger than this hub's maxFileMegabytes.");
    async function* content(digest: string): AsyncGenerator<Uint8Array> {
      for await (const chunk of store.read(name, digest)) {
        yield chunk;
        if (deleted.covers(message)) throw new ChatError('CLOSED', 'Its message is deleted.');
      }
    }
    try {
      const saved = await files.save({ ...attachment, content: content(found.digest) }, [message.id]);
      const link = { messageId: message.id, remoteId: name, note: JSON.stringify(saved) };
      await host.store?.current?.link(endpoint, [link]).catch(() => undefined);
      return saved;
    } catch (error) {
      if (!deleted.covers(message)) throw error;
      return undefined;
    }
  }

  async #attempt<T>(otherwise: string, work: (store: ObjectStore) => Promise<T>): Promise<T | undefined> {
    const { sessions, stop } = this.context;
    try {
      return await sessions.persist((session) => work(new ObjectStore(session)));
    } catch (error) {
      stop.throwIfAborted();
      this.losses.fileFailed(otherwise, error);
      return undefined;
    }
  }
}
