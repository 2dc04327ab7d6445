import { plainText } from '@chat/api';

const WIDTH = 100;
/** Of the gateways that share a fault. */
const MOST_NAMED = 5;

/** The subjects of each sentence. */
type Notes = Map<string, Set<string>>;

/** What was carried, what will differ, and what is left to do. It is given names, and never a setting's value. */
export class Report {
  /** The gateways that are on, with the reason for each that is not whole. */
  readonly #gateways = new Map<string, string | undefined>();
  readonly #carried: string[] = [];
  readonly #left: Notes = new Map();
  readonly #more: Notes = new Map();
  readonly #differs: Notes = new Map();
  readonly #toDo: Notes = new Map();

  get isWhole(): boolean {
    return [...this.#gateways.values()].every((fault) => fault === undefined);
  }

  /** Counts a gateway. With a `fault`, it is not whole. */
  gateway(name: string, fault?: string): void {
    this.#gateways.set(name, this.#gateways.get(name) ?? fault);
  }

  carried(line: string): void {
    this.#carried.push(line);
  }

  left(subject: string, reason: string): void {
    add(this.#left, subject, reason);
  }

  /** The hub will show something that Matterbridge withheld. */
  more(subject: string, sentence: string): void {
    add(this.#more, subject, sentence);
  }

  differs(subject: string, sentence: string): void {
    add(this.#differs, subject, sentence);
  }

  toDo(subject: string, step: string): void {
    add(this.#toDo, subject, step);
  }

  text(): string {
    return [
      section('Carried', this.#carried),
      section('Not carried', linesOf(this.#left)),
      section('Shows more than before', linesOf(this.#more)),
      section('Differs', linesOf(this.#differs)),
      section('Still to do', linesOf(this.#toDo)),
    ].join('');
  }

  /** How many gateways are whole, and whether Matterbridge can be stopped. `check` is the command that checks the files. */
  verdict(check: string): string {
    const faults: Notes = new Map();
    for (const [name, fault] of this.#gateways) if (fault) add(faults, name, fault);
    const lines = [...faults].map(([fault, [...names]]) => {
      const rest = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
      return `${names.slice(0, MOST_NAMED).join(', ')}${rest}: ${fault}`;
    });
    const { size } = this.#gateways;
    const whole = [...this.#gateways.values()].filter((fault) => !fault).length;
    const count = `Whole gateways: ${whole} of ${size}.`;
    const steps = this.#toDo.size > 0 ? '"Still to do" is done and ' : '';
    const advice = this.isWhole
      ? `It is safe to stop Matterbridge once ${steps}"${check}" passes.`
      : 'It is not safe to stop Matterbridge yet.';
    return `${section('Not whole', lines)}${count} ${advice}\n`;
  }
}

function add(notes: Notes, subject: string, sentence: string): void {
  notes.set(sentence, (notes.get(sentence) ?? new Set<string>()).add(subject));
}

/** Subjects with the same sentence share a line. */
function linesOf(notes: Notes): string[] {
  return [...notes].map(([sentence, subjects]) => `${[...subjects].join(', ')}: ${sentence}`);
}

function section(title: string, lines: readonly string[]): string {
  return lines.length === 0 ? '' : `${title}\n${lines.map((line) => `- ${folded(line)}\n`).join('')}\n`;
}

function folded(line: string): string {
  const parts = oneLine(line).match(new RegExp(`\\S.{0,${WIDTH - 3}}(?= |$)|\\S+`, 'g')) ?? [];
  return parts.join('\n  ');
}

/** A name from the file may hold line breaks, or a terminal's escape codes. */
export function oneLine(text: string): string {
  return plainText(text).replace(/\s/g, ' ');
}
