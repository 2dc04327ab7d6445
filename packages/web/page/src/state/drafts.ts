import type { KeptFile } from './kept-files.js';
import type { Line } from './outbox.js';
import type { Shelf } from './storage.js';

/** What is in the box of one room. It names other messages by their ids, so that it outlasts none of their words. */
export interface Draft {
  readonly text: string;
  readonly files: readonly KeptFile[];
  readonly replyTo?: string;
  /** The message that `text` is to replace, and the text that was in the box before. */
  readonly editing?: { readonly id: string; readonly aside: string };
}

const EMPTY: Draft = { text: '', files: [] };

/** A draft for each room. */
export class Drafts {
  constructor(readonly shelf: Shelf<Draft>) {}

  of(room: string): Draft {
    return this.shelf.get(room) ?? EMPTY;
  }

  change(room: string, change: Partial<Draft>): void {
    const draft = { ...this.of(room), ...change };
    if (draft.text || draft.files.length > 0 || draft.replyTo || draft.editing) this.shelf.set(room, draft);
    else this.shelf.delete(room);
  }

  reply(room: string, id: string): void {
    this.#makeWay(room);
    this.change(room, { replyTo: id });
  }

  edit(room: string, id: string, text: string): void {
    this.#makeWay(room);
    this.change(room, { text, editing: { id, aside: this.of(room).text } });
  }

  /** Ends an edit, or else empties the box: of its reply alone, or of all that is in the outbox now. */
  end(room: string, what: 'reply' | 'all'): void {
    if (this.of(room).editing) this.#endEdit(room);
    else if (what === 'reply') this.change(room, { replyTo: undefined });
    else this.shelf.delete(room);
  }

  /** Takes a line back that was refused, in front of what has been typed since. */
  restore({ room, text, event, edits, replyTo, files }: Line): void {
    if (edits !== undefined) return this.edit(room, edits, text);
    this.#makeWay(room);
    const draft = this.of(room);
    const typed = event ? `/me ${text}` : text.replace(/^\//, '//');
    this.change(room, {
      text: [typed, draft.text].filter(Boolean).join('\n'),
      files: [...files, ...draft.files],
      replyTo: replyTo ?? draft.replyTo,
    });
  }

  /** A message is deleted. An edit of it has its words, and goes with it; the result says whether one did. */
  forget(id: string): boolean {
    const drafts = [...this.shelf];
    for (const [room, { replyTo, editing }] of drafts) {
      if (editing?.id === id) this.#endEdit(room);
      if (replyTo === id) this.change(room, { replyTo: undefined });
    }
    return drafts.some(([, { text, editing }]) => editing?.id === id && text.trim() !== '');
  }

  /** Throws, rather than lose the words of an edit. */
  #makeWay(room: string): void {
    const { editing, text } = this.of(room);
    if (editing && text) throw new Error('Send or cancel your edit first.');
    this.#endEdit(room);
  }

  #endEdit(room: string): void {
    const { editing } = this.of(room);
    if (editing) this.change(room, { text: editing.aside, editing: undefined });
  }
}
