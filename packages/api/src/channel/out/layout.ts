import type { ChatMessage } from '../../message.js';
import { derivedId } from '../derived-id.js';
import type { Post, Posted, Poster } from '../driver.js';
import type { ChannelSettings } from '../settings/keys.js';
import { frameOf, wellFormed } from '../text/format.js';
import { splitText } from '../text/split.js';

/** Kept free in each post, so that the cuts stay where they are when a message becomes late. */
const LONGEST_STAMP = '[0000-00-00 00:00:00] ';
const LEAST_TEXT = 20;

/** The words of posts, for one channel's format and limit. No I/O. */
export class Layout {
  /** Each attempt has the same words, so that a driver can recognise its post after a lost answer. */
  readonly #frames = new WeakMap<ChatMessage, ReturnType<typeof frameOf>>();

  constructor(
    private readonly endpoint: string,
    private readonly settings: ChannelSettings,
    private readonly limit: Pick<Poster, 'maxLength' | 'lengthOf' | 'hasThreads'>,
  ) {}

  /** The posts that say `words` in the name of a message's sender. Without threads, only the first is a reply. */
  posts(message: ChatMessage, words: readonly string[], replyTo?: Posted): Omit<Post, 'mayRepeat'>[] {
    const { stamp, head, tail } = this.#frame(message);
    const text = wellFormed(words.filter((word) => word !== '').join(' '));
    const space = Math.max(LEAST_TEXT, this.limit.maxLength - this.#lengthOf(LONGEST_STAMP + head + tail));
    // An action or an event goes under the same name as its sender's other posts.
    const name = frameOf({ ...message, kind: 'text' }, this.settings).head.replace(/[:\s]+$/, '');
    return splitText(text, space, this.#lengthOf)
      .filter((part) => part.trim() !== '')
      .map((part, index) => ({
        key: derivedId(this.endpoint, message.id, index, part),
        text: stamp + head + part + tail,
        name: name || undefined,
        body: stamp + part + tail,
        avatar: message.origin?.avatar,
        kind: message.kind,
        replyTo: index === 0 || this.limit.hasThreads ? replyTo : undefined,
      }));
  }

  /** A message as its line of a joined post. */
  readonly line = (message: ChatMessage): string => {
    const { stamp, head, tail } = this.#frame(message);
    return stamp + head + wellFormed(message.message) + tail;
  };

  joined(key: string, lines: readonly string[]): Omit<Post, 'mayRepeat'> {
    const text = lines.join('\n');
    return { key, text, name: undefined, body: text, avatar: undefined, kind: 'text', replyTo: undefined };
  }

  fits(lines: readonly string[]): boolean {
    return this.#lengthOf(lines.join('\n')) <= this.limit.maxLength;
  }

  /**
   * How many of the first messages can be joined: those that are only text, as far as they fit. Not one that
   * takes several posts when it goes alone, as some of those may have been made.
   */
  joinable(messages: readonly ChatMessage[]): number {
    const lines: string[] = [];
    for (const message of messages) {
      const { replyTo, replaces, deletes, attachments } = message;
      if (replyTo ?? replaces ?? deletes ?? attachments) break;
      if (!this.fits([...lines, this.line(message)]) || !this.fits([LONGEST_STAMP + this.line(message)]))
        break;
      lines.push(this.line(message));
    }
    return lines.length;
  }

  readonly #lengthOf = (text: string): number => this.limit.lengthOf?.(text) ?? text.length;

  #frame(message: ChatMessage): ReturnType<typeof frameOf> {
    const frame = this.#frames.get(message) ?? frameOf(message, this.settings);
    this.#frames.set(message, frame);
    return frame;
  }
}
