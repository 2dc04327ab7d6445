import { clockTime, plainText } from '@chat/api';
import type { NodeInfo } from './record-format.js';

/** What `nodes` prints: a line for each hub, and below it one for each of its endpoints. */
export function nodeLines(nodes: readonly NodeInfo[]): string[] {
  const lines = nodes.flatMap(({ name, isSelf, seen, progress, status }) => {
    const facts = status
      ? ['up', status.rooms ? `rooms ${status.rooms.join(' ')}` : 'all rooms']
      : [`away, last seen ${seen.toLocaleDateString('sv')} ${clockTime(seen.getTime())}`];
    if (progress?.invalid) facts.push(`${progress.invalid} set aside`);
    if (progress?.missed) facts.push(`${progress.missed} dropped unread`);
    const endpoints = status?.endpoints ?? [];
    const width = endpoints.reduce((widest, { id }) => Math.max(widest, id.length), 0);
    return [
      `${name}${isSelf ? ' (this hub)' : ''}: ${facts.join(', ')}`,
      ...endpoints.map(
        ({ id, state, reason, waiting }) =>
          `  ${id.padEnd(width)}  ${state}${waiting ? `, ${waiting} waiting` : ''}${reason ? `: ${reason}` : ''}`,
      ),
    ];
  });
  // These words come from other machines.
  return lines.map((line) => plainText(line).replaceAll('\n', ' '));
}
