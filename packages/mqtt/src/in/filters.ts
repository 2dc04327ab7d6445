import { createHash } from 'node:crypto';
import type { Topic } from '../config.js';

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

/** Of entries that overlap, a room hears the most exact one, and each other that has a template of its own. */
export function onePerRoom(entries: readonly Topic[]): Topic[] {
  const exactness = ({ name }: Topic): number =>
    name.split('/').filter((level) => !/[+#]/.test(level)).length;
  const sorted = entries.toSorted(
    (a, b) => Number(!a.template) - Number(!b.template) || exactness(b) - exactness(a),
  );
  const speaksFor = (first: Topic, { rooms, template = first.template }: Topic): boolean =>
    first.rooms[0] === rooms[0] && first.template === template;
  return sorted.filter((entry) => sorted.find((first) => speaksFor(first, entry)) === entry);
}

/** An MQTT 5 server marks each message with this. It follows from the filter, because a session outlives the settings. */
export function subscriptionId(filter: string): number {
  return (createHash('sha256').update(filter).digest().readUInt32BE() % 0xfff_ffff) + 1;
}
