import type { Connection } from '../contract/connection.js';
import type { Host } from '../host.js';

/** Values that should outlast a restart. They hold for this run in any case, and the journal gets them as soon as it can. */
export function createMemory(store: Host['store'], scope: string): Connection['memory'] {
  const unsaved = new Map<string, string | undefined>();
  const set: Connection['memory']['set'] = async (key, value) => {
    unsaved.set(key, value);
    await store?.current?.set(scope, key, value).then(
      () => unsaved.get(key) === value && unsaved.delete(key),
      () => undefined,
    );
  };
  store?.track(() => unsaved.forEach((value, key) => void set(key, value)));
  return { get: async (key) => (unsaved.has(key) ? unsaved.get(key) : store?.current?.get(scope, key)), set };
}
