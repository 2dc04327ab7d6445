/// <reference lib="dom" />
import 'fake-indexeddb/auto';
import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { SerialQueue } from '@chat/api';
import { readPrivate, writePrivate } from './key-files.js';

/** One object store of IndexedDB, with all that is needed to make it again. */
interface Table extends Required<IDBObjectStoreParameters> {
  readonly name: string;
  readonly indexes: readonly Pick<IDBIndex, 'name' | 'keyPath' | 'unique' | 'multiEntry'>[];
  readonly keys: readonly IDBValidKey[];
  readonly values: readonly unknown[];
}

interface Snapshot {
  readonly version: number;
  readonly tables: readonly Table[];
}

/** The library can keep keys only in IndexedDB, which Node lacks. So that is in memory, and is written to one file as a whole. */
export class KeyStore {
  /** What the library is told to open. A store that is still closing does not share it. */
  readonly name = randomUUID();
  readonly #database = `${this.name}::matrix-sdk-crypto`;
  readonly #saves = new SerialQueue();
  #isClosed = false;

  constructor(private readonly path: string) {}

  /** False if there is no file yet. */
  async load(): Promise<boolean> {
    const bytes = await readPrivate(this.path);
    if (!bytes) return false;
    const { version, tables } = deserialize(bytes) as Snapshot;
    const opening = indexedDB.open(this.#database, version);
    opening.onupgradeneeded = () => tables.forEach((table) => createTable(opening.result, table));
    (await resultOf(opening)).close();
    return true;
  }

  /** Resolves when all that the library has stored so far would survive a crash. */
  save(): Promise<void> {
    return this.#saves.run(async () => {
      if (this.#isClosed) throw new Error('the key store is closed');
      const database = await resultOf(indexedDB.open(this.#database));
      const names = Array.from(database.objectStoreNames);
      const transaction = database.transaction(names);
      database.close();
      const tables = await Promise.all(names.map((name) => readTable(transaction.objectStore(name))));
      await writePrivate(this.path, serialize({ version: database.version, tables } satisfies Snapshot));
    });
  }

  /** After this nothing is written, so the file can be opened again. */
  close(): Promise<void> {
    return this.#saves.run(() => {
      this.#isClosed = true;
      const deleting = indexedDB.deleteDatabase(this.#database);
      // If a call to the library is still under way, the memory is freed after that.
      return new Promise((resolve) => (deleting.onsuccess = deleting.onblocked = () => resolve()));
    });
  }
}

async function readTable(store: IDBObjectStore): Promise<Table> {
  const indexes = Array.from(store.indexNames, (name) => {
    const { keyPath, unique, multiEntry } = store.index(name);
    return { name, keyPath, unique, multiEntry };
  });
  const [keys, values] = await Promise.all([resultOf(store.getAllKeys()), resultOf(store.getAll())]);
  const { name, keyPath, autoIncrement } = store;
  return { name, keyPath, autoIncrement, indexes, keys, values };
}

function createTable(database: IDBDatabase, { name, indexes, keys, values, ...options }: Table): void {
  const store = database.createObjectStore(name, options);
  for (const index of indexes) store.createIndex(index.name, index.keyPath, index);
  values.forEach((value, at) => store.put(value, options.keyPath === null ? keys[at] : undefined));
}

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(new Error(request.error?.message));
  });
}
