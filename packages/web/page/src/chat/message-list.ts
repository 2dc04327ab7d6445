import { findMessage, type Message } from '../api.js';
import { byId } from '../dom.js';
import { messageView } from './message-view.js';

/** Edits and deletions are remembered for messages that may still be loaded. Past this many, the oldest is forgotten. */
const MOST_CHANGES = 10_000;

/** The messages on the screen, each as its latest edit has it. */
export class MessageList {
  readonly #element = byId('messages', HTMLOListElement);
  #messages: Message[] = [];
  /** The latest edit or the deletion of a message, by that message's id. */
  readonly #changes = new Map<string, Message>();
  /** In a search, the words. */
  #search: string | undefined;

  get length(): number {
    return this.#messages.length;
  }

  get oldestId(): string | undefined {
    return this.#messages.find(({ id }) => id)?.id;
  }

  all(): Message[] {
    return this.#messages.filter(({ id }) => id).map((message) => this.#latest(message));
  }

  elementOf(id: string): Element | undefined {
    return this.#element.children[this.#messages.findIndex((message) => message.id === id)];
  }

  clear(search: string | undefined): void {
    this.#search = search;
    this.#messages = [];
    this.#changes.clear();
    this.#element.replaceChildren();
  }

  /** Takes what came after all that it has: a message, a change, or the mark of a gap. True if the list grew. */
  append(message: Message): boolean {
    const target = message.replaces ?? message.deletes;
    if (target !== undefined) {
      this.#change(target, message);
      return false;
    }
    // History that was loaded a moment ago can be ahead of the stream.
    const isKnown = message.id ? this.elementOf(message.id) !== undefined : this.#messages.at(-1)?.id === '';
    if (isKnown || this.#isDeleted(message)) return false;
    this.#element.append(this.#viewAt(this.#messages.push(message) - 1));
    return true;
  }

  /** Takes a page that came before all that it has. */
  prepend(page: readonly Message[]): void {
    const shown = new Set(this.#messages.map(({ id }) => id));
    const added = page.filter((message) => !shown.has(message.id) && !this.#isDeleted(message));
    this.#messages.unshift(...added);
    this.#element.prepend(...added.map((_, index) => this.#viewAt(index)));
    this.#redraw(added.length);
  }

  removeOldest(): void {
    this.#messages.shift();
    this.#element.firstElementChild?.remove();
  }

  #change(target: string, change: Message): void {
    if (this.#changes.get(target)?.deletes !== undefined) return;
    this.#changes.set(target, change);
    const [oldest = ''] = this.#changes.keys();
    if (this.#changes.size > MOST_CHANGES) this.#changes.delete(oldest);

    const index = this.#messages.findIndex((message) => message.id === target);
    if (index >= 0 && change.deletes !== undefined) {
      this.#messages.splice(index, 1);
      this.#element.children[index]?.remove();
    }
    this.#redraw(index);
    for (const [at, { parent_id }] of this.#messages.entries()) if (parent_id === target) this.#redraw(at);
  }

  #isDeleted(message: Message): boolean {
    return this.#changes.get(message.id)?.deletes !== undefined;
  }

  #latest(message: Message): Message {
    const edit = this.#changes.get(message.id);
    const quote = this.#changes.get(message.parent_id)?.deletes === undefined ? message.quote : undefined;
    const { text, formatted, attachments = message.attachments } = edit ?? message;
    return { ...message, text, formatted, attachments, quote };
  }

  async #parent(id: string): Promise<Message | undefined> {
    const parent = this.#messages.find((message) => message.id === id) ?? (await findMessage(id));
    return parent && !this.#isDeleted(parent) ? this.#latest(parent) : undefined;
  }

  #redraw(index: number): void {
    const old = this.#element.children[index];
    if (!old) return;
    const item = this.#viewAt(index);
    item.className = old.className;
    old.replaceWith(item);
  }

  #viewAt(index: number): HTMLElement {
    const message = this.#messages[index] as Message;
    return messageView(this.#latest(message), {
      previous: this.#messages[index - 1],
      isEdited: this.#changes.has(message.id) || message.edited !== undefined,
      search: this.#search,
      parent: () => this.#parent(message.parent_id),
    });
  }
}
