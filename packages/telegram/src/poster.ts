import { buffer } from 'node:stream/consumers';
import type { FileContent } from '@chat/api';
import { type Post, type Posted, type Poster, Refused, splitText } from '@chat/api/channel';
import { InputFile } from 'grammy';
import type { Message, MessageEntity, ReplyParameters } from 'grammy/types';
import type { BotApi } from './bot-api.js';
import { type Chat, messageIdIn, postId } from './chat.js';

const MOST = { caption: 1024, photoBytes: 10e6, documentBytes: 50e6 };
const UPLOAD_SECONDS = 300;

interface Place {
  readonly chat_id: number;
  readonly message_thread_id: number | undefined;
  readonly reply_parameters: ReplyParameters | undefined;
}

/** Writes to one chat. It sets no `parse_mode`, so no name or text can become markup or make a post fail. */
export class ChatPoster implements Poster {
  readonly maxLength = 4096;
  readonly hasReplies = true;

  constructor(
    private readonly chat: Chat,
    private readonly api: BotApi,
  ) {}

  post(post: Post): Promise<Posted> {
    const { text } = post;
    return this.#send(post, (place) =>
      this.api.call('sendMessage', { ...place, text, entities: boldName(post) }),
    );
  }

  async edit(target: Posted, post: Post): Promise<undefined> {
    await this.#rewrite(target, post.text, boldName(post));
  }

  async remove(target: Posted): Promise<void> {
    try {
      await this.#change(target, (message) => this.api.call('deleteMessage', message));
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      // After 48 hours a bot can no longer delete its post, but it can still take the words out.
      if (!error.message.includes('not found')) await this.#rewrite(target, '(deleted)', []);
    }
  }

  async upload(file: FileContent & { readonly size: number }, post: Post): Promise<Posted> {
    if (file.size > MOST.documentBytes) throw new Refused('Telegram takes no file over 50 MB.');
    // grammy writes the name into a header as it is.
    const name = file.name.replace(/[";\\\p{C}]/gu, '_');
    const [caption = ''] = splitText(post.text, MOST.caption, (text) => text.length);
    const words = { caption, caption_entities: boldName({ ...post, text: caption }) };
    const isPhoto = /^image\/(jpeg|png|webp)$/.test(file.type) && file.size <= MOST.photoBytes;
    // Telegram may refuse a photo for its shape, and then its bytes are needed again.
    const content = isPhoto ? await buffer(file.content) : file.content;
    if (isPhoto) {
      try {
        return await this.#send(post, (place) =>
          this.api.call(
            'sendPhoto',
            { ...place, ...words, photo: new InputFile(content, name) },
            UPLOAD_SECONDS,
          ),
        );
      } catch (error) {
        if (!(error instanceof Refused)) throw error;
      }
    }
    const document = new InputFile(content, name);
    return this.#send(post, (place) =>
      this.api.call('sendDocument', { ...place, ...words, document }, UPLOAD_SECONDS),
    );
  }

  #send({ replyTo }: Post, call: (place: Place) => Promise<Message>): Promise<Posted> {
    return this.chat.withId(async (chat_id) => {
      const parent = replyTo && messageIdIn(chat_id, replyTo.id);
      const reply_parameters = parent ? { message_id: parent, allow_sending_without_reply: true } : undefined;
      const { message_id } = await call({ chat_id, message_thread_id: this.chat.topic, reply_parameters });
      return { id: postId(chat_id, message_id) };
    });
  }

  async #rewrite(target: Posted, text: string, entities: MessageEntity[]): Promise<void> {
    try {
      await this.#change(target, (message) =>
        this.api.call('editMessageText', { ...message, text, entities }),
      );
    } catch (error) {
      if (!(error instanceof Refused && error.message.includes('not modified'))) throw error;
    }
  }

  #change(
    target: Posted,
    call: (message: { chat_id: number; message_id: number }) => Promise<unknown>,
  ): Promise<unknown> {
    return this.chat.withId((chat_id) => {
      const message_id = messageIdIn(chat_id, target.id);
      if (message_id === undefined)
        throw new Refused('The post is from before the group became a supergroup.');
      return call({ chat_id, message_id });
    });
  }
}

/** A bot cannot post under another name, so the speaker's stands out in the text. */
function boldName({ text, name, kind }: Post): MessageEntity[] {
  if (name === undefined || kind === 'action' || kind === 'event' || !text.includes(name)) return [];
  return [{ type: 'bold', offset: text.indexOf(name), length: name.length }];
}
