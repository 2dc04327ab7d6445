import { cleanFormatted, joinFormatted, sliceFormatted } from '../../formatted/edit.js';
import { asFormatted, type Formatted, type Span } from '../../formatted/formatted.js';
import { keepOnly, plainOf } from '../../formatted/plain.js';
import type { ChatMessage } from '../../message.js';
import { formattedOf } from '../../short-form.js';
import { Refused } from '../contract/failures.js';
import type { Post, Posted, Poster } from '../contract/poster.js';
import { derivedId } from '../derived-id.js';
import type { ChannelSettings } from '../settings/keys.js';
import { guardLines } from '../text/forgery.js';
import { avatarOf, EVENT_FORMAT, frameOf, wellFormed } from '../text/format.js';
import { splitText } from '../text/split.js';
import { foldEdits } from './fold-edits.js';
import type { Letter } from './letter.js';

/** Kept free in each post, so that the cuts stay where they are when a message becomes late. */
const LONGEST_STAMP = '[0000-00-00 00:00:00] ';
/** Kept free for a reply in a joined post, whose quotation is looked up later. */
const LONGEST_QUOTATION = 150;
const LEAST_TEXT = 20;

/** A post before its attempt. */
export type Draft = Omit<Post, 'mayRepeat' | 'isWanted'>;
export type Words = readonly (string | Formatted)[];

/** The words of posts, for one channel's format, formatting and limit. No I/O. */
export class Layout {
  /** That of the latest message, so that a second attempt has the same words, and a driver can recognise its post. */
  #lastFrame: { readonly of: ChatMessage; readonly frame: ReturnType<typeof frameOf> } | undefined;
  /** The messages whose formatting the network has refused. */
  readonly #plain = new WeakSet<ChatMessage>();
  #guard: { readonly of: ChannelSettings; readonly apply: ReturnType<typeof guardLines> } | undefined;

  constructor(
    private readonly endpoint: { readonly id: string; readonly settings: ChannelSettings },
    private readonly poster: Poster,
  ) {}

  /** From now on a message gets no formatting. False if that is so already. */
  makePlain(message: ChatMessage): boolean {
    return !this.#plain.has(message) && !!this.#plain.add(message);
  }

  /** Cuts words into the parts that fit a post in the name of a message's sender. Length is measured after rendering. */
  split(message: ChatMessage, words: Words): Formatted[] {
    const { hasSingleLines, maxLength } = this.poster;
    const { head, tail } = this.#frame(message);
    const lengthOf = (part: Formatted): number =>
      this.#lengthOf(this.#framed(LONGEST_STAMP + head, part, tail));
    const whole = this.#kept(message, words);
    const isOne = !(hasSingleLines && whole.text.includes('\n'));
    if (isOne && whole.text.length <= maxLength && lengthOf(whole) <= maxLength)
      return whole.text.trim() ? [whole] : [];

    const least = lengthOf(asFormatted('')) + LEAST_TEXT;
    if (least > maxLength && hasSingleLines) {
      throw new Refused('The format leaves no space for text in a line. Shorten it.', 'NO_SPACE');
    }
    const parts: Formatted[] = [];
    let at = 0;
    for (const line of hasSingleLines ? whole.text.split('\n') : [whole.text]) {
      const start = at;
      const slice = (text: string, offset: number): Formatted =>
        sliceFormatted(whole, offset, offset + text.length);
      for (const text of splitText(line, Math.max(least, maxLength), (part, offset) =>
        lengthOf(slice(part, start + offset)),
      )) {
        if (text.trim() !== '') parts.push(slice(text, at));
        at += text.length;
      }
      at++;
    }
    return parts;
  }

  /** A post for each part. Without threads, only the first is a reply. */
  posts(message: ChatMessage, parts: readonly Formatted[], replyTo?: Posted, firstKey?: string): Draft[] {
    const { stamp, head, tail } = this.#frame(message);
    // An action or an event goes under the same name as its sender's other posts.
    const named =
      message.kind === 'text' ? head : frameOf({ ...message, kind: 'text' }, this.endpoint.settings).head;
    return parts.map((part, index) => {
      const formatted = this.#framed(stamp + head, part, tail);
      const formattedBody = joinFormatted([stamp, part, tail]);
      return {
        key: (index === 0 && firstKey) || derivedId(this.endpoint.id, message.id, index, part.text),
        text: plainOf(formatted),
        body: plainOf(formattedBody),
        formatted,
        formattedBody,
        name: named.replace(/[:\s]+$/, '') || undefined,
        avatar: avatarOf(message, this.endpoint.settings.avatar),
        kind: message.kind,
        replyTo: index === 0 || this.poster.hasThreads ? replyTo : undefined,
        message,
      };
    });
  }

  /** A message as its line of a joined post, and the place in that for its quotation. */
  line(message: ChatMessage, words: Words, start?: string): { line: Formatted; quoteAt: number | undefined } {
    const { stamp, head, tail } = this.#frame(message);
    const quoteAt = (message.replyTo ?? message.quote) ? (stamp + head).length : undefined;
    return { line: this.#framed(start ?? stamp + head, this.#kept(message, words), tail), quoteAt };
  }

  joined(key: string, lines: readonly Formatted[], message: ChatMessage): Draft {
    const formatted = joinFormatted(lines, '\n');
    const text = plainOf(formatted);
    return {
      key,
      text,
      body: text,
      formatted,
      formattedBody: formatted,
      name: undefined,
      avatar: undefined,
      kind: 'text',
      replyTo: undefined,
      message,
    };
  }

  fits(lines: readonly Formatted[]): boolean {
    return this.#lengthOf(joinFormatted(lines, '\n')) <= this.poster.maxLength;
  }

  /**
   * How many of the first letters can be joined, as far as they fit. Not one that takes several posts when it goes alone,
   * as some of those may have been made.
   */
  joinable(letters: readonly Letter[]): number {
    let left = this.poster.hasSingleLines ? 0 : this.poster.maxLength - LONGEST_STAMP.length;
    let count = 0;
    for (const { first, last, end } of foldEdits(letters)) {
      const { line, quoteAt } = this.line(first.message, [formattedOf(last.message)]);
      left -= this.#lengthOf(joinFormatted([line, '\n'])) + (quoteAt === undefined ? 0 : LONGEST_QUOTATION);
      if (left < 0) break;
      count = end;
    }
    return count;
  }

  /** Words as one clean text, with the spans that this channel has. The others are spelled out. */
  #kept(message: ChatMessage, words: Words): Formatted {
    const whole = joinFormatted(
      words.filter((word) => asFormatted(word).text !== ''),
      ' ',
    );
    if (whole.spans.length === 0) return asFormatted(wellFormed(whole.text));
    const { formatting = [], maxLength } = this.poster;
    const types = this.#plain.has(message) ? [] : formatting;
    const isKept = (span: Span): boolean => {
      // Those of another network mean nobody here.
      if (span.type === 'mention') return span.network === '' && types.includes(span.type);
      const fits = span.type !== 'link' || span.url.length < maxLength / 2;
      return fits && this.endpoint.settings.formatting !== false && types.includes(span.type);
    };
    const { text, spans } = keepOnly(cleanFormatted(whole), isKept);
    return { text: wellFormed(text), spans };
  }

  /** No later line of the words can pass for somebody else's. */
  #framed(head: string, words: Formatted, tail: string): Formatted {
    const { settings } = this.endpoint;
    if (!words.text.includes('\n')) return joinFormatted([head, words, tail]);
    if (this.#guard?.of !== settings) {
      this.#guard = {
        of: settings,
        apply: guardLines([settings.format, settings.actionFormat, EVENT_FORMAT]),
      };
    }
    return joinFormatted([head, this.#guard.apply(words), tail]);
  }

  #lengthOf(formatted: Formatted): number {
    const text = plainOf(formatted);
    return this.poster.lengthOf?.(text, formatted) ?? text.length;
  }

  #frame(message: ChatMessage): ReturnType<typeof frameOf> {
    if (this.#lastFrame?.of !== message)
      this.#lastFrame = { of: message, frame: frameOf(message, this.endpoint.settings) };
    return this.#lastFrame.frame;
  }
}
