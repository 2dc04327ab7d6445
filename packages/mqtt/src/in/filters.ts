import { createHash } from 'node:crypto';

const MOST_LEVELS = 6;

/** Whether a topic filter, which may have the wildcards + and #, covers a topic. */
export function matches(filter: string, topic: string): boolean {
  if (!/[+#]/.test(filter)) return filter === topic;
  if (topic.startsWith('$') && /^[+#]/.test(filter)) return false;
  const [wanted, levels] = [filter.split('/'), topic.split('/')];
  const isOpenEnded = wanted.at(-1) === '#';
  if (isOpenEnded) wanted.pop();
  if (isOpenEnded ? levels.length < wanted.length : levels.length !== wanted.length) return false;
  return wanted.every((level, index) => level === '+' || level === levels[index]);
}

/** The filters that cover a topic. Their number doubles with each level, so only the first few get wildcards. */
export function filtersFor(topic: string): string[] {
  const found: string[] = [];
  let starts: string[][] = [[]];
  for (const [index, level] of topic.split('/').entries()) {
    const isEarly = index < MOST_LEVELS;
    if (isEarly) found.push(...starts.map((start) => [...start, '#'].join('/')));
    starts = starts.flatMap((start) => (isEarly ? [level, '+'] : [level]).map((next) => [...start, next]));
  }
  return [...found, ...starts.flatMap((start) => [start.join('/'), [...start, '#'].join('/')])];
}

/** An MQTT 5 server marks each message with this. It follows from the filter, because a session outlives the settings. */
export function subscriptionId(filter: string): number {
  return (createHash('sha256').update(filter).digest().readUInt32BE() % 0xfff_ffff) + 1;
}
