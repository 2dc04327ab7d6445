import { ChatError, clockTime, type Command, type LogLevel } from '@chat/api';
import { commandsOf, parseCount } from '../arguments.js';
import { continued } from '../layout.js';
import type { Needs } from './needs.js';

const LEVELS: readonly LogLevel[] = ['error', 'warn', 'info', 'debug'];

/** `log:tail` and `log:level`. */
export function logCommands({ log }: Needs): Command[] {
  return commandsOf('log', {
    tail: {
      usage: '[N]',
      summary: 'Shows the last 20 log entries, or N',
      run([count], print) {
        const lines = log
          .tail(parseCount(count))
          .map(({ time, level, source, text }) => `${clockTime(time)} ${level.padEnd(5)} ${source}: ${text}`);
        print(lines.map(continued).join('\n') || 'The log is empty.');
      },
    },
    level: {
      usage: '[LEVEL]',
      summary: 'Shows or sets how much is logged',
      complete: () => LEVELS,
      run([word = log.level], print) {
        const level = LEVELS.find((each) => each === word.toLowerCase());
        if (!level) throw new ChatError('USAGE', `LEVEL must be one of ${LEVELS.join(', ')}, got "${word}".`);
        log.level = level;
        print(`The log level is ${level}.`);
      },
    },
  });
}
