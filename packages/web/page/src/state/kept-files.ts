import { Failure } from '../hub/wire.js';

/** What a draft or a waiting line knows of one of its files. */
export interface KeptFile {
  readonly id: string;
  readonly name: string;
  readonly size: number;
}

/** `randomUUID` is missing where the page comes over plain HTTP from another machine. */
export function randomId(): string {
  const words = crypto.getRandomValues(new Uint32Array(4));
  return Array.from(words, (word) => word.toString(16).padStart(8, '0')).join('');
}

/** The bytes of those files, in the browser's database. Each goes with its draft or line, and so shares their bounds. */
export class KeptFiles {
  /** Those that the database has not taken, or not yet. They last as long as the page. */
  readonly #unsaved = new Map<string, File>();
  #database: Promise<IDBDatabase> | undefined;

  constructor(private readonly name: string) {}

  get isSaved(): boolean {
    return this.#unsaved.size === 0;
  }

  keep(file: File): KeptFile {
    const { name, size, type } = file;
    const id = randomId();
    this.#unsaved.set(id, file);
    // A chosen file is only a path, which may lead to other bytes by the time it is sent.
    void file.arrayBuffer().then(
      async (bytes) => {
        if (!this.#unsaved.has(id)) return;
        if (await this.#use((store) => store.put(new File([bytes], name, { type }), id)))
          this.#unsaved.delete(id);
      },
      () => this.#unsaved.delete(id),
    );
    return { id, name, size };
  }

  async get({ id, name }: KeptFile): Promise<File> {
    const file =
      this.#unsaved.get(id) ?? (await this.#use((store) => store.get(id) as IDBRequest<File | undefined>));
    if (file) return file;
    throw new Failure(400, 'NO_FILE', `The browser no longer has ${name}. Attach it again.`);
  }

  drop(files: readonly KeptFile[]): void {
    for (const { id } of files) {
      this.#unsaved.delete(id);
      void this.#use((store) => store.delete(id));
    }
  }

  clear(): Promise<undefined> {
    return this.#use((store) => store.clear());
  }

  /** Undefined if the database is off or full. */
  async #use<T>(task: (store: IDBObjectStore) => IDBRequest<T>): Promise<T | undefined> {
    try {
      this.#database ??= new Promise((resolve, reject) => {
        const opening = indexedDB.open(this.name);
        opening.onupgradeneeded = () => opening.result.createObjectStore('files');
        opening.onsuccess = () => resolve(opening.result);
        opening.onerror = reject;
      });
      const transaction = (await this.#database).transaction('files', 'readwrite');
      const request = task(transaction.objectStore('files'));
      await new Promise((oncomplete, onabort) => Object.assign(transaction, { oncomplete, onabort }));
      return request.result;
    } catch {
      return undefined;
    }
  }
}
