import { plainText } from '@chat/api';

const WIDTH = 100;
/** Of the gateways that share a fault. */
const MOST_NAMED = 5;

/** The subjects of each sentence. Those with the same sentence share a line. */
class Notes extends Map<string, Set<string>> {
  add(subject: string, sentence: string): void {
    this.set(sentence, (this.get(sentence) ?? new Set<string>()).add(subject));
  }

  lines(most = Infinity): string[] {
    return [...this].map(([sentence, [...subjects]]) => {
      const rest = subjects.length > most ? ` and ${subjects.length - most} more` : '';
      return `${subjects.slice(0, most).join(', ')}${rest}: ${sentence}`;
    });
  }
}

/** What was carried, what will differ, and what is left to do. It is given names, and never a setting's value. */
export class Report {
  readonly carried: string[] = [];
  readonly left = new Notes();
  /** The hub will show something that Matterbridge withheld. */
  readonly more = new Notes();
  readonly differs = new Notes();
  readonly toDo = new Notes();
  /** The gateways that are on, with the reason for each that is not whole. */
  readonly #gateways = new Map<string, string | undefined>();

  get isWhole(): boolean {
    return [...this.#gateways.values()].every((fault) => fault === undefined);
  }

  /** Counts a gateway. With a `fault`, it is not whole. */
  gateway(name: string, fault?: string): void {
    this.#gateways.set(name, this.#gateways.get(name) ?? fault);
  }

  text(): string {
    return [
      section('Carried', this.carried),
      section('Not carried', this.left.lines()),
      section('Shows more than before', this.more.lines()),
      section('Differs', this.differs.lines()),
      section('Still to do', this.toDo.lines()),
    ].join('');
  }

  /** How many gateways are whole, and whether Matterbridge can be stopped. `check` is the command that checks the files. */
  verdict(check: string): string {
    const faults = new Notes();
    for (const [name, fault] of this.#gateways) if (fault) faults.add(name, fault);
    const whole = [...this.#gateways.values()].filter((fault) => !fault).length;
    const count = `Whole gateways: ${whole} of ${this.#gateways.size}.`;
    const steps = this.toDo.size > 0 ? '"Still to do" is done and ' : '';
    const advice = this.isWhole
      ? `It is safe to stop Matterbridge once ${steps}"${check}" passes.`
      : 'It is not safe to stop Matterbridge yet.';
    return `${section('Not whole', faults.lines(MOST_NAMED))}${count} ${advice}\n`;
  }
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
