import { type Log, type LogEntry, type Logger, type LogLevel, plainText, type Terminal } from '@chat/api';
import { redact } from '../config/secrets.js';
import { LogFile } from './log-file.js';

export const LOG_LEVELS: readonly LogLevel[] = ['error', 'warn', 'info', 'debug'];
const KEPT_ENTRIES = 1_000;
const LONGEST_TEXT = 4_000;

/** Where the log goes besides its file, and what it must not say. */
export interface LogOptions {
  readonly dataDir: string;
  readonly headless: boolean;
  readonly level: LogLevel;
  readonly terminal: () => Terminal | undefined;
  readonly secrets: () => readonly string[];
}

/** The `Log` service, and the one way from any bundle to the file and the console. */
export class HubLog implements Log {
  level: LogLevel;
  readonly file: LogFile;
  readonly #entries: LogEntry[] = [];

  constructor(private readonly options: LogOptions) {
    this.level = options.level;
    this.file = new LogFile(options.dataDir, (reason) => this.#write('warn', 'log', reason));
  }

  logger(source: string): Logger {
    const at = (level: LogLevel) => (text: unknown) => this.#write(level, source, String(text));
    return { error: at('error'), warn: at('warn'), info: at('info'), debug: at('debug') };
  }

  tail(count: number): LogEntry[] {
    return this.#entries.slice(Math.max(0, this.#entries.length - count));
  }

  /** To the console alone. */
  announce(text: string): void {
    this.#show(plainText(text), 'info');
  }

  #write(level: LogLevel, source: string, raw: string): void {
    if (LOG_LEVELS.indexOf(level) > LOG_LEVELS.indexOf(this.level)) return;
    // Further lines are indented, so that no text can pose as an entry of its own.
    const text = plainText(redact(raw, this.options.secrets()).slice(0, LONGEST_TEXT)).replaceAll(
      '\n',
      '\n    ',
    );
    const time = Date.now();
    if (this.#entries.push({ time, level, source, text }) > KEPT_ENTRIES) this.#entries.shift();
    const line = `${new Date(time).toISOString()} ${level} ${source}: ${text}`;
    this.file.write(level, line);
    if (this.options.headless) process.stderr.write(`${line}\n`);
    else if (level === 'warn' || level === 'error') this.#show(`${source}: ${text}`, level);
  }

  #show(text: string, tone: 'info' | 'warn' | 'error'): void {
    const terminal = this.options.terminal();
    if (terminal) terminal.print(text, tone);
    else process[tone === 'info' ? 'stdout' : 'stderr'].write(`${text}\n`);
  }
}
