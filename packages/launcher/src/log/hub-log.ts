import { join } from 'node:path';
import { Writable } from 'node:stream';
import { type Log, type LogEntry, type Logger, type LogLevel, plainText, type Terminal } from '@chat/api';
import type Winston from 'winston';
import { LogFile, winston } from './log-file.js';

const KEPT_ENTRIES = 1_000;
const LONGEST_TEXT = 4_000;

/** Where the log goes besides its file, how it looks, and what it must not say. */
export interface LogOptions {
  readonly dataDir: string;
  /** Nothing is written there until this says that the folder is not another hub's. */
  readonly ownsDataDir?: Promise<boolean>;
  readonly headless: boolean;
  readonly level: LogLevel;
  /** A line for people, or one JSON object on a line. */
  readonly format: 'text' | 'json';
  readonly terminals: () => readonly Terminal[];
  readonly mask: (text: string) => string;
}

/** An entry on its way through winston. */
type Info = { level: LogLevel; message: string; source: string; time: number };

/** The `Log` service, and the one way from any bundle to the file, the terminals and standard error. */
export class HubLog implements Log {
  readonly #newest: LogEntry[] = [];
  /** What was logged before `open`. */
  readonly #early: Info[] = [];
  #winston: Winston.Logger | undefined;
  #file: LogFile | undefined;

  constructor(private readonly options: LogOptions) {}

  get level(): LogLevel {
    return (this.#winston?.level as LogLevel | undefined) ?? this.options.level;
  }

  set level(level: LogLevel) {
    this.open().level = level;
  }

  logger(source: string): Logger {
    const at = (level: LogLevel) => (text: unknown) =>
      this.#write({ level, message: String(text), source, time: Date.now() });
    return { error: at('error'), warn: at('warn'), info: at('info'), debug: at('debug') };
  }

  tail(count: number): LogEntry[] {
    this.open();
    return this.#newest.slice(Math.max(0, this.#newest.length - count));
  }

  /** To whoever runs the hub, and not to the file. */
  announce(text: string): void {
    const terminals = this.options.terminals();
    for (const terminal of terminals) terminal.print(plainText(text), 'info');
    if (this.options.headless || terminals.length === 0) process.stdout.write(`${plainText(text)}\n`);
  }

  /** Sets winston up. The hub calls this once it is up, unless somebody has to see an entry before that. */
  open(): Winston.Logger {
    if (this.#winston) return this.#winston;
    const { createLogger, format, transports } = winston();
    const { dataDir, ownsDataDir, headless, level } = this.options;
    const file = (this.#file = new LogFile(join(dataDir, 'hub.log'), this.logger('log').error, ownsDataDir));
    // winston gives a stream in object mode the whole entry, and any other the formatted line.
    const entries = new Writable({
      objectMode: true,
      write: (info: Info, _, done) => {
        file.add(info);
        this.#show(info);
        done();
      },
    });
    const streams = headless ? [entries, process.stderr] : [entries];
    this.#winston = createLogger({
      level,
      format: format.printf((info) => this.#lineOf(info as Info)),
      // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- winston types Stream as an interface
      transports: streams.map((stream) => new transports.Stream({ stream })),
    });
    for (const info of this.#early.splice(0)) this.#write(info);
    return this.#winston;
  }

  async close(): Promise<void> {
    this.open();
    await this.#file?.close();
  }

  #write(info: Info): void {
    const canWait = !this.options.headless && !isAlert(info.level) && this.#early.length < KEPT_ENTRIES;
    if (!this.#winston && canWait) return void this.#early.push(info);
    if (!this.open().isLevelEnabled(info.level)) return;
    this.open().log({ ...info, message: plainText(this.options.mask(info.message).slice(0, LONGEST_TEXT)) });
  }

  #lineOf({ time, level, source, message }: Info): string {
    const timestamp = new Date(time).toISOString();
    if (this.options.format === 'json') return JSON.stringify({ timestamp, level, source, message });
    return `${timestamp} ${level} ${source}: ${indented(message)}`;
  }

  /** Keeps an entry for `tail`, and shows a warning or an error at once. */
  #show({ time, level, source, message }: Info): void {
    const text = indented(message);
    if (this.#newest.push({ time, level, source, text }) > KEPT_ENTRIES) this.#newest.shift();
    if (!isAlert(level)) return;
    const terminals = this.options.terminals();
    for (const terminal of terminals) terminal.print(`${source}: ${text}`, level);
    if (!this.options.headless && terminals.length === 0) process.stderr.write(`${source}: ${text}\n`);
  }
}

function isAlert(level: LogLevel): level is 'error' | 'warn' {
  return level === 'error' || level === 'warn';
}

/** Further lines are indented, so that no text can pose as an entry of its own. */
function indented(text: string): string {
  return text.replaceAll('\n', '\n    ');
}
