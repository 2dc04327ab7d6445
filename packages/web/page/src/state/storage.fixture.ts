/** A browser's storage, which several tabs may share. It is full once it holds `most` keys. */
export function memoryStorage(most = Infinity): Storage {
  const methods = {
    getItem: (key: string) => storage[key] ?? null,
    removeItem: (key: string) => delete storage[key],
    setItem(key: string, value: string) {
      if (Object.keys(storage).length >= most) throw new Error('full');
      storage[key] = value;
    },
  };
  const storage = Object.create(methods);
  return storage;
}
