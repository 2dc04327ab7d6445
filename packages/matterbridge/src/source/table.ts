interface Entry {
  readonly path: string;
  readonly value: unknown;
  isRead: boolean;
}

export function isTable(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Matterbridge takes a number for text, and text for a number or a switch. Anything else has no text. */
export function textOf(value: unknown): string | undefined {
  return ['string', 'number', 'bigint', 'boolean'].includes(typeof value) ? String(value) : undefined;
}

export function isOn(value: unknown): boolean {
  return /^(1|t|true)$/i.test(textOf(value) ?? '');
}

/** False, or an empty text or list. */
export function isOff(value: unknown): boolean {
  return Array.isArray(value) ? value.length === 0 : /^(0|f|false)?$/i.test(textOf(value) ?? '');
}

/** A value that is nothing but `${NAME}`, `$NAME` or `{{name}}`. Matterbridge fills in none of them. */
export function isPlaceholder(text: string): boolean {
  return /^(\$\{[^}]+\}|\$[A-Z]+_[A-Z\d_]+|\{\{.+\}\})$/.test(text);
}

/** Values by their dotted path, in any letter case. It knows which were never read, so that the report can name them. */
export class Table {
  readonly #entries = new Map<string, Entry>();
  readonly #sections = new Set<string>();

  /** `fold` gives the same key for all spellings of a path. */
  constructor(
    values: unknown,
    private readonly fold = (path: string): string => path.toLowerCase(),
  ) {
    if (isTable(values)) this.#add('', values);
  }

  hasSection(path: string): boolean {
    return this.#sections.has(this.fold(path));
  }

  hasPrefix(prefix: string): boolean {
    return [...this.#entries.keys()].some((key) => key.startsWith(this.fold(prefix)));
  }

  get(path: string): unknown {
    const entry = this.#entries.get(this.fold(path));
    if (entry) entry.isRead = true;
    return entry?.value;
  }

  text(path: string): string {
    return textOf(this.get(path)) ?? '';
  }

  /** The tables of `[[path]]`, or the one of `[path]`. */
  tables(path: string): Table[] {
    const single = this.takeUnread(`${path}.`);
    const listed = [this.get(path) ?? []].flat();
    return [...listed, ...(single.length > 0 ? [Object.fromEntries(single)] : [])].map(
      (each) => new Table(each),
    );
  }

  /** What nobody has read below a prefix, by the rest of its path. It then counts as read. */
  takeUnread(prefix = ''): [path: string, value: unknown][] {
    return [...this.#entries]
      .filter(([folded, { isRead }]) => !isRead && folded.startsWith(this.fold(prefix)))
      .map(([folded, { path }]) => [path.slice(prefix.length), this.get(folded)]);
  }

  #add(prefix: string, table: Record<string, unknown>): void {
    for (const [key, value] of Object.entries(table)) {
      const path = prefix + key;
      if (isTable(value)) {
        this.#sections.add(this.fold(path));
        this.#add(`${path}.`, value);
      } else this.#entries.set(this.fold(path), { path, value, isRead: false });
    }
  }
}
