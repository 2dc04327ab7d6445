/** A list under each key. Lists are replaced and never changed, so the map may change while one is in use. */
export class ListMap<K, V> extends Map<K, readonly V[]> {
  list(key: K): readonly V[] {
    return this.get(key) ?? [];
  }

  add(key: K, value: V): void {
    this.set(key, [...this.list(key), value]);
  }

  remove(key: K, value: V): void {
    const rest = this.list(key).filter((other) => other !== value);
    if (rest.length > 0) this.set(key, rest);
    else this.delete(key);
  }
}
