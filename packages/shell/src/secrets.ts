import type { Configuration, SettingInfo } from '@chat/api';
import { fullName, parseAssignments, splitLine, splitWords } from './arguments.js';
import type { CommandTable } from './command-table.js';

/** What the history does with a line: writes it to disk, offers it until the shell stops, or neither. */
export type Keeping = 'store' | 'recall' | 'drop';

/** Their arguments are people's words or names, which must be able to leave the disk when they are deleted. */
const WITH_TALK = /^(chat:(send|me|search|trace)|moderation:.*)$/;

/** Keeps what may hold a secret out of the history. When in doubt, it is a secret. */
export function keepingOf(
  line: string,
  commands: CommandTable,
  configuration: Pick<Configuration, 'describe'>,
): Keeping {
  if (/^\s/.test(line)) return 'drop';
  const [word, rest] = splitLine(line);
  const found = commands.matching(word);
  if (found.some((command) => fullName(command) === 'config:set')) {
    return isHarmless(rest, configuration) ? 'store' : 'drop';
  }
  // A mistyped `config:set`, or a password pasted into the wrong window.
  if (found.length === 0) return line.includes('=') ? 'drop' : 'recall';
  if (found.some((command) => WITH_TALK.test(fullName(command)))) return 'recall';
  return found.some(({ scope }) => scope === 'config') && line.includes('=') ? 'drop' : 'store';
}

function isHarmless(rest: string, configuration: Pick<Configuration, 'describe'>): boolean {
  // An address can carry a login: `user:password@host`.
  if (rest.includes('@')) return false;
  try {
    const [pid = '', ...assignments] = splitWords(rest);
    const known = configuration.describe(pid);
    return Object.keys(parseAssignments(assignments)).every((key) => {
      const matches = known.filter((setting) => isKeyOf(setting, key));
      return matches.length > 0 && !matches.some(({ secret }) => secret);
    });
  } catch {
    return false;
  }
}

function isKeyOf(setting: SettingInfo, key: string): boolean {
  const pattern = setting.key.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.+');
  return new RegExp(`^${pattern}$`, 'i').test(key);
}
