import type { Identity, Message } from './api.js';
import { byId } from './dom.js';
import { Remembered } from './remembered.js';

/** Who uses the page. A member has a name from the hub, and the owner chooses one. */
class Me {
  identity: Identity | undefined;
  readonly #field = byId('name', HTMLInputElement);
  readonly #chosen = new Remembered('name');

  constructor() {
    this.#field.value = this.#chosen.value;
    this.#field.addEventListener('input', () => (this.#chosen.value = this.#field.value));
  }

  /** Empty until the owner has chosen one. */
  get name(): string {
    return this.#field.value.trim();
  }

  get mayRename(): boolean {
    return this.identity?.role !== 'member';
  }

  signIn(identity: Identity): void {
    this.identity = identity;
    this.#field.readOnly = !this.mayRename;
    if (this.mayRename) return;
    // The field is then hidden, so the box says who speaks.
    this.#field.value = identity.name;
    byId('text', HTMLTextAreaElement).placeholder = `Message as ${identity.name}`;
  }

  rename(name: string): void {
    if (!this.mayRename) throw new Error(`Your invitation is for the name ${this.name}, so it stays.`);
    if (name.length > this.#field.maxLength)
      throw new Error(`A name has at most ${this.#field.maxLength} characters.`);
    this.#chosen.value = this.#field.value = name;
  }

  mayUse(room: string): boolean {
    return this.identity?.rooms?.includes(room) ?? true;
  }

  wrote({ account }: Message): boolean {
    return account === this.identity?.account;
  }
}

export const me = new Me();
