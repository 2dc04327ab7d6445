import { join } from 'node:path';
import { Writable } from 'node:stream';
import {
  type Log,
  type LogEntry,
  type Logger,
  type LogLevel,
  type Mask,
  plainText,
  type Terminal,
} from '@chat/api';
import type Winston from 'winston';
import { LogFile } from './log-file.js';
import { LEVELS, type LogFormat } from './log-choices.js';
import { winston } from './winston.js';

const KEPT_ENTRIES = 1_000;
const LONGEST_TEXT = 4_000;

/** Where the log goes besides its file, how it looks, and what it must not say. */
export interface LogOptions {
  readonly dataDir: string;
  /** Nothing is written there until this says that the folder is not another hub's. */
  readonly ownsDataDir?: Promise<boolean>;
  readonly headless: boolean;
  readonly level: LogLevel;
  readonly format: LogFormat;
  readonly terminals: () => readonly Terminal[];
  readonly mask: Mask;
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
    const { createLogger, transports } = winston();
    const { dataDir, ownsDataDir, headless, level } = this.options;
    const file = (this.#file = new LogFile(join(dataDir, 'hub.log'), this.logger('log').error, ownsDataDir));
    const streams = [
      streamTo((info) => file.add(info)),
      streamTo((info) => this.#keep(info)),
      streamTo((info) => this.#alert(info)),
      ...(headless ? [process.stderr] : []),
    ];
    this.#winston = createLogger({
      levels: LEVELS,
      level,
      format: this.#format(),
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
    if (!this.#winston && canWait) this.#early.push(info);
    else if (this.open().isLevelEnabled(info.level)) this.open().log(info);
  }

  #format(): Winston.Logform.Format {
    const { format } = winston();
    const harmless = format((info) => {
      const text = this.options.mask(String(info.message)).slice(0, LONGEST_TEXT);
      return { ...info, message: plainText(text) };
    });
    const line = format.printf((info) => {
      const { time, level, source, message } = info as Info;
      const timestamp = new Date(time).toISOString();
      return this.options.format === 'json'
        ? JSON.stringify({ timestamp, level, source, message })
        : `${timestamp} ${level} ${source}: ${indented(message)}`;
    });
    return format.combine(harmless(), line);
  }

  #keep({ time, level, source, message }: Info): void {
    if (this.#newest.push({ time, level, source, text: indented(message) }) > KEPT_ENTRIES)
      this.#newest.shift();
  }

  #alert({ level, source, message }: Info): void {
    if (!isAlert(level)) return;
    const text = `${source}: ${indented(message)}`;
    const terminals = this.options.terminals();
    for (const terminal of terminals) terminal.print(text, level);
    if (!this.options.headless && terminals.length === 0) process.stderr.write(`${text}\n`);
  }
}

/** winston gives a stream in object mode the whole entry, and any other the formatted line. */
function streamTo(take: (info: Info) => void): Writable {
  return new Writable({
    objectMode: true,
    write(info: Info, _, done) {
      take(info);
      done();
    },
  });
}

function isAlert(level: LogLevel): level is 'error' | 'warn' {
  return LEVELS[level] <= LEVELS.warn;
}

/** Further lines are indented, so that no text can pose as an entry of its own. */
function indented(text: string): string {
  return text.replaceAll('\n', '\n    ');
}
