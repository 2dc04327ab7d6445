import type { Message } from '../api.js';
import { byId, html } from '../dom.js';
import { me } from '../me.js';
import { fileSize, summaryOf } from './message-view.js';

const MOST_FILES = 10;

/** What goes with the text in the box. */
export interface Additions {
  readonly replyTo?: Message | undefined;
  readonly editing?: Message | undefined;
  readonly files: readonly File[];
}

/** The row above the box: the message that is answered or edited, and the files that were chosen, pasted or dropped. */
export class AdditionsRow {
  #current: Additions = { files: [] };
  readonly #row = byId('additions', HTMLElement);

  constructor(
    private readonly cancel: () => void,
    private readonly complain: (problem: string) => void,
  ) {
    const picker = byId('files', HTMLInputElement);
    const chat = byId('chat', HTMLElement);
    byId('attach', HTMLElement).addEventListener('click', () => picker.click());
    picker.addEventListener('change', (event) => {
      this.#add(picker.files, event);
      picker.value = '';
    });
    chat.addEventListener('paste', (event) => {
      // Text from an office program comes with a picture of itself.
      if (!event.clipboardData?.getData('text/plain')) this.#add(event.clipboardData?.files, event);
    });
    chat.addEventListener('dragover', (event) => event.preventDefault());
    chat.addEventListener('drop', (event) => this.#add(event.dataTransfer?.files, event));
  }

  get current(): Additions {
    return this.#current;
  }

  set current(additions: Additions) {
    const { replyTo, editing, files } = (this.#current = additions);
    const without = (file: File): Additions => ({
      ...additions,
      files: files.filter((each) => each !== file),
    });
    this.#row.replaceChildren(
      ...(replyTo
        ? [chip(`Replying to ${replyTo.username}: ${summaryOf(replyTo)}`, 'Cancel', this.cancel)]
        : []),
      ...(editing ? [chip('Editing your message', 'Cancel', this.cancel)] : []),
      ...files.map((file) =>
        chip(`${file.name}, ${fileSize(file.size)}`, 'Remove', () => (this.current = without(file))),
      ),
    );
  }

  #add(list: FileList | null | undefined, event: Event): void {
    const added = Array.from(list ?? []);
    if (added.length === 0) return;
    event.preventDefault();
    const files = [...this.current.files, ...added];
    const problem = this.#problemWith(files);
    this.complain(problem ?? '');
    if (!problem) this.current = { ...this.current, files };
    byId('text', HTMLElement).focus();
  }

  #problemWith(files: readonly File[]): string | undefined {
    const most = me.identity?.maxFileBytes ?? 0;
    const tooLarge = files.find(({ size }) => size > most);
    if (most === 0) return 'This hub keeps no files.';
    if (this.current.editing) return 'An edit changes only the text.';
    if (files.length > MOST_FILES) return `A message can have ${MOST_FILES} files.`;
    return (
      tooLarge && `${tooLarge.name} has ${fileSize(tooLarge.size)}, and the hub takes ${fileSize(most)}.`
    );
  }
}

function chip(text: string, label: string, remove: () => void): HTMLElement {
  const button = html('button', { type: 'button', class: 'quiet' }, label);
  button.addEventListener('click', remove);
  return html('p', { class: 'chip' }, html('span', {}, text), button);
}
