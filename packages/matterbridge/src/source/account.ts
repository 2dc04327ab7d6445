import type { Report } from '../output/report.js';
import { isOff, isOn, type Table, textOf } from './table.js';

const MISFIT =
  'It counted as off or empty, as a switch must be true or false, and text no list. If that is wrong, mend it and migrate again.';

/** What is migrated, and the report on it. */
export interface Source {
  readonly document: Table;
  /** The `MATTERBRIDGE_…` variables that are not empty. */
  readonly variables: Table;
  readonly report: Report;
}

/** The variable that overrides a key. */
export function variableOf(path: string): string {
  return `MATTERBRIDGE_${path.toUpperCase().replace(/[.-]/g, '_')}`;
}

/** One `[protocol.name]`, whose settings are looked up as Matterbridge does. */
export class Account {
  readonly protocol: string;
  /** As the gateway spells it, which is what `{BRIDGE}` showed. */
  readonly name: string;
  readonly id: string;

  constructor(
    written: string,
    readonly source: Source,
  ) {
    const [protocol = '', ...rest] = written.split('.');
    this.protocol = protocol.toLowerCase();
    this.name = rest.join('.');
    this.id = `${this.protocol}.${this.name}`;
  }

  get isDefined(): boolean {
    const { document, variables } = this.source;
    return (
      this.name !== '' && (document.hasSection(this.id) || variables.hasPrefix(variableOf(`${this.id}.`)))
    );
  }

  /** Puts a sentence about one of its keys into a section of the report. */
  note(section: 'left' | 'more' | 'differs' | 'toDo', key: string, sentence: string): void {
    this.source.report[section].add(`${this.id}.${key}`, sentence);
  }

  has(key: string): boolean {
    return this.lookUp(key).value !== undefined;
  }

  /** Whether a key of any kind is neither false nor empty. */
  uses(key: string): boolean {
    return !isOff(this.lookUp(key).value);
  }

  /** Empty if it is not set. */
  text(key: string): string {
    const text = textOf(this.lookUp(key).value ?? '');
    if (text === undefined) this.note('toDo', key, MISFIT);
    return text ?? '';
  }

  isOn(key: string): boolean {
    const text = this.text(key);
    if (!isOn(text) && !isOff(text)) this.note('toDo', key, MISFIT);
    return isOn(text);
  }

  /** A list, or text that is split at white space. */
  list(key: string): string[] {
    const { value } = this.lookUp(key);
    const items = Array.isArray(value) ? value.map(textOf) : (textOf(value)?.split(/\s+/) ?? []);
    return items.flatMap((item) => (item ? [item] : []));
  }

  /** A list of pairs. What is no pair is undefined. */
  pairs(key: string): ([string, string] | undefined)[] {
    const { value } = this.lookUp(key);
    return (isOff(value) ? [] : [value].flat()).map((item) => {
      const [first, second] = Array.isArray(item) ? item.map(textOf) : [];
      return first === undefined || second === undefined ? undefined : [first, second];
    });
  }

  /** All four places are read, so that a value which another overrides is not reported as lost. */
  lookUp(key: string): { value?: unknown; variable?: string } {
    const { document, variables } = this.source;
    // The keys for media count only in [general].
    const paths = [...(key.startsWith('Media') ? [] : [`${this.id}.${key}`]), `general.${key}`];
    const found = paths.flatMap((path) => [
      { value: variables.get(variableOf(path)), variable: variableOf(path) },
      { value: document.get(path) },
    ]);
    return found.find(({ value }) => value !== undefined && value !== null) ?? {};
  }
}
