import type { Connection } from '../contract/connection.js';
import type { Host } from '../host.js';

/** Values that should outlast a restart. The journal keeps them if it can; they hold for this run in any case. */
export function createMemory(store: Host['store'], scope: string): Connection['memory'] {
  const unsaved = new Map<string, string | undefined>();
  return {
    get: async (key) => (unsaved.has(key) ? unsaved.get(key) : store?.current?.get(scope, key)),
    async set(key, value) {
      unsaved.set(key, value);
      await store?.current?.set(scope, key, value).then(
        () => unsaved.get(key) === value && unsaved.delete(key),
        () => undefined,
      );
    },
  };
}
