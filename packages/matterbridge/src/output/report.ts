import { plainText } from '@chat/api';

const WIDTH = 100;

/** What was carried, what was not, and what is left to do. It is given names, and never a setting's value. */
export class Report {
  /** The rooms that lack a channel which their gateway had. */
  readonly broken = new Set<string>();
  readonly #carried: string[] = [];
  readonly #left = new Map<string, Set<string>>();
  readonly #toDo = new Map<string, Set<string>>();

  carried(line: string): void {
    this.#carried.push(line);
  }

  left(subject: string, reason: string): void {
    this.#left.set(reason, new Set(this.#left.get(reason)).add(subject));
  }

  toDo(subject: string, step: string): void {
    this.#toDo.set(step, new Set(this.#toDo.get(step)).add(subject));
  }

  text(): string {
    return [
      section('Carried', this.#carried),
      section('Not carried', linesOf(this.#left)),
      section('Still to do', linesOf(this.#toDo)),
    ].join('');
  }
}

/** Subjects with the same sentence share a line. */
function linesOf(notes: Map<string, Set<string>>): string[] {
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
