import type { Problem } from '@chat/api';
import { COLUMNS } from '../layout.js';

/**
 * The problems' sentences. For a terminal of so many `columns`, those that say the same of several subjects become
 * one: `a and b wait for c`. A program reads one line for each.
 */
export function gathered(problems: readonly Pick<Problem, 'subject' | 'text'>[], columns?: number): string[] {
  if (!columns) return problems.map(({ text }) => text);
  const alike = new Map<string, string[]>();
  for (const { subject, text } of problems) {
    const said = text.startsWith(subject) ? /^ (is|waits) .*/s.exec(text.slice(subject.length)) : null;
    if (!said) alike.set(text, []);
    else if (!alike.get(said[0])?.push(subject)) alike.set(said[0], [subject]);
  }
  return [...alike].map(([said, [first = '', ...others]]) => {
    const last = others.pop();
    if (last === undefined) return first + said;
    const names = `${[first, ...others].join(', ')} and ${last}`;
    const subjects = names.length > COLUMNS ? `${first} and ${others.length + 1} more` : names;
    return subjects + said.replace(/^ is/, ' are').replace(/^ waits/, ' wait');
  });
}
