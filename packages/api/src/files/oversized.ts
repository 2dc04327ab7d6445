const MOST = { depth: 12, values: 50_000, characters: 4 * 1024 * 1024 };

/**
 * Throws if parsed settings are larger than any that people write. The size of their file says little: by YAML's
 * aliases, a few lines can stand for billions of values.
 */
export function refuseOversized(settings: unknown): void {
  let [values, characters] = [0, 0];
  const visit = (value: unknown, path: string, depth: number): void => {
    characters += path.length + (typeof value === 'string' ? value.length : 0);
    if (depth > MOST.depth) throw new Error(`it is nested more than ${MOST.depth} deep`);
    if (++values > MOST.values) throw new Error('it has more than 50,000 values');
    if (characters > MOST.characters)
      throw new Error('its keys and values, written out, have more than 4 MiB');
    if (typeof value !== 'object' || value === null) return;
    for (const [key, inner] of Object.entries(value)) visit(inner, `${path}.${key}`, depth + 1);
  };
  visit(settings, '', 0);
}
