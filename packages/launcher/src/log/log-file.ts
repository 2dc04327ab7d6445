import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, type LogLevel } from '@chat/api';
import type { Logger } from 'winston';
import { shownPath } from '../text-file.js';

const ROTATION = { maxsize: 2 * 1024 * 1024, maxFiles: 3, tailable: true };
/** The most lines that may wait for the disk. Further ones are dropped, and counted in the file. */
const MOST_WAITING = 10_000;
const CLOSE_LIMIT_MS = 1_000;

/** `hub.log` in the data folder, through winston: three files of 2 MiB at most. */
export class LogFile {
  readonly #path: string;
  readonly #early: [LogLevel, string][] = [];
  #opening: Promise<void> | undefined;
  #logger: Logger | undefined;
  #dropped = 0;
  #isBroken = false;

  constructor(
    private readonly folder: string,
    private readonly broke: (reason: string) => void,
  ) {
    this.#path = join(folder, 'hub.log');
  }

  /** Loading winston takes a while, so the hub opens the file once it is up. Earlier lines wait. */
  open(): Promise<void> {
    return (this.#opening ??= this.#open().catch((error: unknown) => this.#break(error)));
  }

  write(level: LogLevel, line: string): void {
    if (this.#isBroken) return;
    if ((this.#logger?.writableLength ?? this.#early.length) >= MOST_WAITING) return void this.#dropped++;
    if (!this.#logger) return void this.#early.push([level, line]);
    if (this.#dropped > 0)
      this.#logger.log('warn', `${this.#dropped} lines were dropped: the disk did not keep up.`);
    this.#dropped = 0;
    this.#logger.log(level, line);
  }

  async close(): Promise<void> {
    await this.open();
    const logger = this.#logger;
    if (!logger || this.#isBroken) return;
    this.#isBroken = true;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, CLOSE_LIMIT_MS);
      logger.once('finish', () => {
        clearTimeout(timer);
        resolve();
      });
      logger.end();
    });
  }

  async #open(): Promise<void> {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    // winston says nothing about a file that it cannot open.
    closeSync(openSync(this.#path, 'a', 0o600));
    const { createLogger, format, transports } = (await import('winston')).default;
    const file = new transports.File({
      filename: this.#path,
      options: { flags: 'a', mode: 0o600 },
      ...ROTATION,
    });
    const asWritten = format.printf(({ message }) => String(message));
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- winston types File as an interface
    this.#logger = createLogger({ level: 'debug', format: asWritten, transports: [file] });
    this.#logger.on('error', (error) => this.#break(error));
    for (const [level, line] of this.#early.splice(0)) this.write(level, line);
  }

  #break(error: unknown): void {
    if (this.#isBroken) return;
    this.#isBroken = true;
    this.broke(`Cannot write ${shownPath(this.#path)}: ${describeError(error)}. "log:tail" still works.`);
  }
}
