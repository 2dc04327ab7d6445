import { isOff, isOn, type Table, textOf } from './table.js';

/** A setting's text, and the variable that it came from. */
export interface Value {
  readonly text: string;
  readonly variable?: string;
}

/** The `MATTERBRIDGE_…` variables. It knows which were never read. */
export class Variables {
  readonly unread: Set<string>;

  constructor(private readonly env: NodeJS.ProcessEnv) {
    this.unread = new Set(Object.keys(env).filter((name) => name.startsWith('MATTERBRIDGE_') && env[name]));
  }

  static nameOf(path: string): string {
    return `MATTERBRIDGE_${path.toUpperCase().replace(/[.-]/g, '_')}`;
  }

  /** An empty variable counts as none. */
  get(path: string): Value | undefined {
    const variable = Variables.nameOf(path);
    const text = this.env[variable];
    this.unread.delete(variable);
    return text ? { text, variable } : undefined;
  }
}

/** One `[protocol.name]`, whose settings are looked up as Matterbridge does. */
export class Account {
  readonly protocol: string;
  /** As the gateway spells it, which is what `{BRIDGE}` showed. */
  readonly name: string;
  readonly id: string;
  /** The keys whose value was not of the kind that was asked for, and so counted as off or empty. */
  readonly misfits = new Set<string>();

  constructor(
    written: string,
    private readonly document: Table,
    private readonly variables: Variables,
  ) {
    const [protocol = '', ...rest] = written.split('.');
    this.protocol = protocol.toLowerCase();
    this.name = rest.join('.');
    this.id = `${this.protocol}.${this.name}`;
  }

  get isDefined(): boolean {
    const prefix = Variables.nameOf(`${this.id}.`);
    return (
      this.document.hasSection(this.id) || [...this.variables.unread].some((name) => name.startsWith(prefix))
    );
  }

  has(key: string): boolean {
    return this.#lookUp(key)[1] !== undefined;
  }

  /** Whether a key of any kind is neither false nor empty. */
  uses(key: string): boolean {
    return !isOff(this.#lookUp(key)[1]);
  }

  /** Undefined if it is not set, or empty. */
  value(key: string): Value | undefined {
    const [variable, value] = this.#lookUp(key);
    const text = textOf(value);
    if (value !== undefined && text === undefined) this.misfits.add(key);
    return text ? { text, ...(variable && { variable }) } : undefined;
  }

  text(key: string): string {
    return this.value(key)?.text ?? '';
  }

  isOn(key: string): boolean {
    const text = this.text(key);
    if (!isOn(text) && !isOff(text)) this.misfits.add(key);
    return isOn(text);
  }

  /** A list, or text that is split at white space. */
  list(key: string): string[] {
    const [, value] = this.#lookUp(key);
    const items = Array.isArray(value) ? value.map(textOf) : (textOf(value)?.split(/\s+/) ?? []);
    return items.flatMap((item) => (item ? [item] : []));
  }

  /** A list of pairs. What is no pair is undefined. */
  pairs(key: string): ([string, string] | undefined)[] {
    const [, value] = this.#lookUp(key);
    return (isOff(value) ? [] : [value].flat()).map((item) => {
      const [first, second] = Array.isArray(item) ? item.map(textOf) : [];
      return first === undefined || second === undefined ? undefined : [first, second];
    });
  }

  /** All four places are read, so that a value which another overrides is not reported as lost. */
  #lookUp(key: string): [variable: string | undefined, value: unknown] {
    // The keys for media count only in [general].
    const paths = [...(key.startsWith('Media') ? [] : [`${this.id}.${key}`]), `general.${key}`];
    const found = paths.flatMap((path): [string | undefined, unknown][] => {
      const { variable, text } = this.variables.get(path) ?? {};
      return [
        [variable, text],
        [undefined, this.document.get(path)],
      ];
    });
    return found.find(([, value]) => value !== undefined && value !== null) ?? [undefined, undefined];
  }
}
