import { type ChatHistory, type ChatMessage, remainsOf } from '@chat/api';
import type { View } from './lcd-layout.js';

/** The most text that the history holds, in UTF-16 units. */
const MOST_TEXT = 4 * 1024 * 1024;

const PAGE = 50;

/** The newest stored messages of a room, oldest first. It reads little more than a history of `size` can hold. */
export async function newestStored(stored: ChatHistory, room: string, size: number): Promise<ChatMessage[]> {
  const messages: ChatMessage[] = [];
  for (let text = 0; messages.length < size && text < MOST_TEXT;) {
    const page = await stored.list({ limit: PAGE, rooms: [room], before: messages[0]?.id });
    messages.unshift(...page);
    if (page.length < PAGE) break;
    for (const { message } of page) text += message.length;
  }
  return messages;
}

/** The newest messages, and the reader's place among them. */
export class LcdHistory {
  /** By id, oldest first. */
  readonly #messages = new Map<string, ChatMessage>();
  #textLength = 0;
  /** It may have left the history since, and then counts as just before the oldest. */
  #shown: ChatMessage | undefined;
  #page = 0;
  #isFollowing = true;

  constructor(private readonly size: number) {}

  get view(): View | undefined {
    return this.#shown && { message: this.#shown, page: this.#page, newer: this.#newer() };
  }

  /** Shows the message too, unless the reader is at an older one or in the middle of a long one. */
  add(message: ChatMessage): void {
    if (message.deletes !== undefined) return this.#remove(message.deletes);
    if (this.#messages.has(message.id)) return;
    this.#messages.set(message.id, message);
    this.#textLength += message.message.length;
    for (const oldest of this.#messages.values()) {
      if (this.#messages.size <= this.size && this.#textLength <= MOST_TEXT) break;
      this.#drop(oldest);
    }
    if (this.#isFollowing) [this.#shown, this.#page] = [message, 0];
  }

  /** Puts stored messages before those that came meanwhile. */
  restore(stored: readonly ChatMessage[]): void {
    const all = [...stored, ...this.#messages.values()];
    this.#messages.clear();
    this.#textLength = 0;
    for (const message of all) this.add(message);
  }

  /** To the previous page, or from a first page to the start of the previous message. */
  back(): void {
    const index = this.#index();
    if (this.#page > 0) this.#go(this.#page - 1);
    else if (index > 0) this.#go(0, index - 1);
  }

  /** To the next page, or from a last page to the next message. */
  forward(pagesOf: (message: ChatMessage) => number): void {
    if (!this.#shown) return;
    const pages = pagesOf(this.#shown);
    if (this.#page + 1 < pages) this.#go(this.#page + 1);
    else if (this.#newer() > 0) return this.#go(0, this.#index() + 1);
    if (this.#page + 1 >= pages) this.#isFollowing = this.#newer() === 0;
  }

  newest(): void {
    this.#go(0, this.#messages.size - 1);
  }

  /** Takes a message out, with its edits and quotations. A reader who was at it gets the next one. */
  #remove(id: string): void {
    const remains = (message: ChatMessage): ChatMessage | undefined =>
      remainsOf(message, (one) => one === id);
    const before = [...this.#messages.values()].slice(0, Math.max(0, this.#index()));
    for (const message of this.#messages.values()) {
      const left = remains(message);
      if (left) this.#messages.set(left.id, left);
      else this.#drop(message);
    }
    if (!this.#shown) return;
    this.#shown = remains(this.#shown);
    if (!this.#shown) this.#go(0, Math.min(before.filter(remains).length, this.#messages.size - 1));
  }

  #drop(message: ChatMessage): void {
    this.#messages.delete(message.id);
    this.#textLength -= message.message.length;
  }

  #go(page: number, index?: number): void {
    if (index !== undefined) this.#shown = [...this.#messages.values()][index];
    this.#page = page;
    this.#isFollowing = page === 0 && this.#newer() === 0;
  }

  #newer(): number {
    return this.#messages.size - 1 - this.#index();
  }

  #index(): number {
    return [...this.#messages.keys()].indexOf(this.#shown?.id ?? '');
  }
}
