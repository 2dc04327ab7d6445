import { ask } from '../api.js';
import { byId } from '../dom.js';
import { Remembered } from '../remembered.js';

/** The box that messages are written in. A message leaves it only once the hub has accepted it. */
export class Composer {
  readonly #form = byId('composer', HTMLFormElement);
  readonly #name = byId('name', HTMLInputElement);
  readonly #text = byId('text', HTMLTextAreaElement);
  readonly #error = byId('send-error', HTMLElement);
  readonly #draft = new Remembered('draft', 'sessionStorage');
  /** A post whose answer was lost may have arrived. Sent again under its key, it is not doubled. */
  #unconfirmed: { body: string; key: string } | undefined;
  /** What Enter was pressed on and is not yet sent: the pieces that the box starts with, and their rooms. */
  readonly #queue: { text: string; gateway: string | undefined }[] = [];

  constructor(
    room: () => string | undefined,
    private readonly sent: () => void,
  ) {
    const name = new Remembered('name');
    this.#name.value = name.value;
    this.#name.addEventListener('input', () => (name.value = this.#name.value));
    this.#text.value = this.#draft.value;
    this.#text.addEventListener('input', () => (this.#draft.value = this.#text.value));
    this.#text.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      this.#form.requestSubmit();
    });
    this.#form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.#text.focus();
      const text = this.#withoutStart(this.#queue.map((queued) => queued.text).join(''));
      if (text.trim() && this.#queue.push({ text, gateway: room() }) === 1) void this.#sendQueue();
    });
  }

  async #sendQueue(): Promise<void> {
    this.#error.textContent = '';
    this.#form.ariaBusy = 'true';
    try {
      for (let [next] = this.#queue; next; [next] = this.#queue) {
        await this.#post(next.text, next.gateway);
        this.#queue.shift();
        // The user may have typed on meanwhile.
        this.#draft.value = this.#text.value = this.#withoutStart(next.text);
        this.sent();
      }
    } catch (error) {
      this.#queue.length = 0;
      this.#error.textContent = `Not sent. ${(error as Error).message} Your message is still in the box.`;
    }
    this.#form.ariaBusy = 'false';
  }

  async #post(text: string, gateway: string | undefined): Promise<void> {
    const action = /^\/me\s+(\S.*)$/s.exec(text)?.[1];
    const username = this.#name.value.trim() || 'guest';
    const body = JSON.stringify({ text: action ?? text, event: action && 'user_action', username, gateway });
    // `randomUUID` is missing where the page comes over plain HTTP from another machine.
    const key = crypto.getRandomValues(new Uint32Array(4)).join('-');
    if (this.#unconfirmed?.body !== body) this.#unconfirmed = { body, key };
    await ask('api/message', this.#unconfirmed);
    this.#unconfirmed = undefined;
  }

  #withoutStart(start: string): string {
    const { value } = this.#text;
    return value.startsWith(start) ? value.slice(start.length) : value;
  }
}
