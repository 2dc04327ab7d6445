import type { ChatMessage } from '../../message.js';
import type { Post, Posted, Poster } from '../contract/poster.js';
import { Refused } from '../contract/failures.js';
import { derivedId } from '../derived-id.js';
import type { ChannelSettings } from '../settings/keys.js';
import { frameOf, wellFormed } from '../text/format.js';
import { splitText } from '../text/split.js';
import type { Letter } from './letter.js';

/** Kept free in each post, so that the cuts stay where they are when a message becomes late. */
const LONGEST_STAMP = '[0000-00-00 00:00:00] ';
/** Kept free for a reply in a joined post, whose quotation is looked up later. */
const LONGEST_QUOTATION = '_'.repeat(150);
const LEAST_TEXT = 20;

/** A post before its attempt. */
export type Draft = Omit<Post, 'mayRepeat' | 'isWanted'>;

/** The words of posts, for one channel's format and limit. No I/O. */
export class Layout {
  /** Each attempt has the same words, so that a driver can recognise its post after a lost answer. */
  readonly #frames = new WeakMap<ChatMessage, ReturnType<typeof frameOf>>();

  constructor(
    private readonly endpoint: { readonly id: string; readonly settings: ChannelSettings },
    private readonly poster: Poster,
  ) {}

  /** Cuts words into the parts that fit a post in the name of a message's sender. */
  split(message: ChatMessage, words: readonly string[]): string[] {
    const { head, tail } = this.#frame(message);
    const text = wellFormed(words.filter((word) => word !== '').join(' '));
    const space = this.poster.maxLength - this.#lengthOf(LONGEST_STAMP + head + tail);
    if (space < LEAST_TEXT && this.poster.hasSingleLines) {
      throw new Refused('The format leaves no space for text in a line. Shorten it.', 'NO_SPACE');
    }
    return (this.poster.hasSingleLines ? text.split('\n') : [text])
      .flatMap((line) => splitText(line, Math.max(LEAST_TEXT, space), this.#lengthOf))
      .filter((part) => part.trim() !== '');
  }

  /** A post for each part. Without threads, only the first is a reply. */
  posts(message: ChatMessage, parts: readonly string[], replyTo?: Posted): Draft[] {
    const { stamp, head, tail } = this.#frame(message);
    // An action or an event goes under the same name as its sender's other posts.
    const named =
      message.kind === 'text' ? head : frameOf({ ...message, kind: 'text' }, this.endpoint.settings).head;
    return parts.map((part, index) => ({
      key: derivedId(this.endpoint.id, message.id, index, part),
      text: stamp + head + part + tail,
      name: named.replace(/[:\s]+$/, '') || undefined,
      body: stamp + part + tail,
      avatar: message.origin?.avatar,
      kind: message.kind,
      replyTo: index === 0 || this.poster.hasThreads ? replyTo : undefined,
      message,
    }));
  }

  /** A message as its line of a joined post. */
  line(message: ChatMessage, quotation = ''): string {
    const { stamp, head, tail } = this.#frame(message);
    return stamp + head + wellFormed(`${quotation && `${quotation} `}${message.message}`) + tail;
  }

  joined(key: string, lines: readonly string[], message: ChatMessage): Draft {
    const text = lines.join('\n');
    return {
      key,
      text,
      name: undefined,
      body: text,
      avatar: undefined,
      kind: 'text',
      replyTo: undefined,
      message,
    };
  }

  fits(lines: readonly string[]): boolean {
    return this.#lengthOf(lines.join('\n')) <= this.poster.maxLength;
  }

  /**
   * How many of the first letters can be joined: new messages without files, as far as they fit. Not one that takes
   * several posts when it goes alone, as some of those may have been made.
   */
  joinable(letters: readonly Letter[]): number {
    let left = this.poster.hasSingleLines ? 0 : this.poster.maxLength - this.#lengthOf(LONGEST_STAMP);
    const end = letters.findIndex(({ message, goesAlone, firstCopy }) => {
      const { replyTo, replaces, deletes, attachments } = message;
      if (goesAlone || (replaces ?? deletes ?? attachments ?? firstCopy)) return true;
      left -= this.#lengthOf(`${this.line(message, replyTo && LONGEST_QUOTATION)}\n`);
      return left < 0;
    });
    return end < 0 ? letters.length : end;
  }

  readonly #lengthOf = (text: string): number => this.poster.lengthOf?.(text) ?? text.length;

  #frame(message: ChatMessage): ReturnType<typeof frameOf> {
    const frame = this.#frames.get(message) ?? frameOf(message, this.endpoint.settings);
    this.#frames.set(message, frame);
    return frame;
  }
}
