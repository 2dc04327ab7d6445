/** Several values under each key, in the order in which they were added. A key goes with its last value. */
export class SetMap<K, V> {
  readonly #sets = new Map<K, Set<V>>();

  keys(): K[] {
    return [...this.#sets.keys()];
  }

  /** A copy, so the map may change while it is in use. */
  get(key: K): V[] {
    return [...(this.#sets.get(key) ?? [])];
  }

  add(key: K, value: V): void {
    this.#sets.set(key, (this.#sets.get(key) ?? new Set<V>()).add(value));
  }

  delete(key: K, value: V): void {
    const values = this.#sets.get(key);
    if (values?.delete(value) && values.size === 0) this.#sets.delete(key);
  }
}
