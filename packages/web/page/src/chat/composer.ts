import { ask, type Message, messagePath } from '../api.js';
import { byId } from '../dom.js';
import { me } from '../me.js';
import { Remembered } from '../remembered.js';
import { interpret } from './commands.js';
import { completeNames } from './completion.js';
import { mayEdit } from './message-view.js';
import { type Additions, AdditionsRow } from './additions.js';

/** What the box needs to know of the chat. */
export interface Conversation {
  room(): string | undefined;
  rooms(): readonly string[];
  /** The messages in sight, oldest first. */
  messages(): readonly Message[];
  sent(): void;
}

interface Outgoing extends Additions {
  readonly text: string;
  readonly gateway: string | undefined;
}

/** The box that messages are written in. A message leaves it only once the hub has accepted it. */
export class Composer {
  readonly #form = byId('composer', HTMLFormElement);
  readonly #text = byId('text', HTMLTextAreaElement);
  readonly #error = byId('send-error', HTMLElement);
  readonly #note = byId('note', HTMLElement);
  readonly #draft = new Remembered('draft', 'sessionStorage');
  readonly #additions = new AdditionsRow(
    () => this.cancel(),
    (problem) => (this.#error.textContent = problem),
  );
  /** What was in the box when an edit began. */
  #setAside = '';
  /** A post whose answer was lost may have arrived. Sent again under its key, it is not doubled. */
  #unconfirmed: { content: string; key: string } | undefined;
  /** What Enter was pressed on and is not yet sent: the pieces that the box starts with. */
  readonly #queue: Outgoing[] = [];

  constructor(private readonly chat: Conversation) {
    this.#text.value = this.#draft.value;
    this.#text.addEventListener('input', () => {
      this.#draft.value = this.#text.value;
      // A complaint is about what was in the box.
      if (!this.#text.value) this.complain('');
    });
    this.#text.addEventListener('keydown', (event) => this.#press(event));
    completeNames(this.#text, () =>
      chat
        .messages()
        .filter((each) => !me.wrote(each))
        .map(({ username }) => username)
        .reverse(),
    );
    this.#form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.#text.focus();
      const text = this.#withoutStart(this.#queue.map((queued) => queued.text).join(''));
      const additions = this.#additions.current;
      if (!text.trim() && additions.files.length === 0) return;
      this.#additions.current = { files: [] };
      if (this.#queue.push({ ...additions, text, gateway: chat.room() }) === 1) void this.#sendQueue();
    });
  }

  reply(message: Message): void {
    this.cancel();
    this.#additions.current = { ...this.#additions.current, replyTo: message };
    this.#text.focus();
  }

  edit(message: Message): void {
    this.cancel();
    this.#additions.current = { ...this.#additions.current, editing: message };
    this.#setAside = this.#text.value;
    this.#setText(message.text);
    this.#text.focus();
  }

  /** Ends a reply or an edit. With an id, only one that is about that message. */
  cancel(id?: string): void {
    const { replyTo, editing, files } = this.#additions.current;
    if (id !== undefined && id !== (replyTo ?? editing)?.id) return;
    this.#additions.current = { files };
    if (editing) this.#setText(this.#setAside);
  }

  complain(problem: string): void {
    this.#error.textContent = problem;
  }

  #press(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const last = event.key === 'ArrowUp' && !this.#text.value && this.chat.messages().findLast(mayEdit);
    if (event.key === 'Enter' && !event.shiftKey) this.#form.requestSubmit();
    else if (last) this.edit(last);
    else if (event.key === 'Escape') {
      this.#note.textContent = '';
      this.cancel();
    } else return;
    event.preventDefault();
  }

  async #sendQueue(): Promise<void> {
    this.#error.textContent = this.#note.textContent = '';
    this.#form.ariaBusy = 'true';
    try {
      for (let [next] = this.#queue; next; [next] = this.#queue) {
        await this.#send(next);
        this.#queue.shift();
        // The user may have typed on meanwhile.
        this.#setText(this.#withoutStart(next.text) + (next.editing ? this.#setAside : ''));
      }
    } catch (error) {
      const unsent = this.#queue.splice(0);
      this.#additions.current = {
        ...unsent[0],
        files: [...unsent, this.#additions.current].flatMap(({ files }) => files),
      };
      this.complain(`Not sent. ${(error as Error).message} Your message is still in the box.`);
    }
    this.#form.ariaBusy = 'false';
  }

  async #send({ text, gateway, replyTo, editing, files }: Outgoing): Promise<void> {
    if (editing) {
      await ask(messagePath(editing.id), { method: 'PATCH', body: JSON.stringify({ text }) });
      this.#additions.current = { files };
      return;
    }
    const outcome = interpret(text, this.chat.rooms());
    if ('note' in outcome) {
      this.#note.textContent = outcome.note;
      this.#additions.current = { replyTo, files };
      return;
    }
    const json = JSON.stringify({
      ...outcome,
      username: me.name || 'guest',
      gateway,
      parent_id: replyTo?.id,
    });
    const content = JSON.stringify([json, files.map(({ name, size }) => [name, size])]);
    // `randomUUID` is missing where the page comes over plain HTTP from another machine.
    const key = crypto.getRandomValues(new Uint32Array(4)).join('-');
    if (this.#unconfirmed?.content !== content) this.#unconfirmed = { content, key };
    const body = files.length > 0 ? formOf(json, files) : json;
    const write = { method: 'POST', body, key: this.#unconfirmed.key } as const;
    const { warnings } = await ask<{ warnings?: string[] }>('api/message', write);
    if (warnings) this.complain(warnings.join(' '));
    this.#unconfirmed = undefined;
    this.chat.sent();
  }

  #setText(text: string): void {
    this.#draft.value = this.#text.value = text;
  }

  #withoutStart(start: string): string {
    const { value } = this.#text;
    return value.startsWith(start) ? value.slice(start.length) : value;
  }
}

/** The fields go as JSON, because a form would change the text's line ends. */
function formOf(json: string, files: readonly File[]): FormData {
  const form = new FormData();
  form.append('payload', json);
  for (const file of files) form.append('file', file);
  return form;
}
