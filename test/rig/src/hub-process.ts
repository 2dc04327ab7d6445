import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Child } from './child.js';
import { tempDir } from './clean-up.js';

/** The root of the repository. */
export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

export interface HubProcessOptions {
  /** Default: `all-in-one`. */
  readonly app?: 'all-in-one' | 'irc-service' | 'display-service';
  readonly args?: readonly string[];
  /** Its current folder. Default: a new, empty one. */
  readonly dir?: string;
  /** Written into that folder first, by relative path. */
  readonly files?: Readonly<Record<string, string | Buffer>>;
  readonly env?: NodeJS.ProcessEnv;
}

export function binOf(app: HubProcessOptions['app'] = 'all-in-one'): string {
  return join(ROOT, 'apps', app, 'bin.js');
}

/** Writes files in one step each, as a careful editor does. */
export function writeFiles(dir: string, files: Readonly<Record<string, string | Buffer>>): void {
  for (const [name, content] of Object.entries(files)) {
    const path = join(dir, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}~`, content);
    renameSync(`${path}~`, path);
  }
}

/** A built app in a process of its own, with piped input. */
export class HubProcess extends Child {
  readonly dir: string;
  #marks = 0;

  constructor({ app, args = [], dir = tempDir(), files = {}, env }: HubProcessOptions = {}) {
    writeFiles(dir, files);
    super(process.execPath, [binOf(app), ...args], { cwd: dir, env: { ...process.env, ...env } });
    this.dir = dir;
  }

  type(line: string): void {
    this.process.stdin.write(`${line}\n`);
  }

  /** Runs a shell command to its end, and returns all that the hub printed meanwhile on standard output. */
  async run(line: string, timeoutMs?: number): Promise<string> {
    const from = this.stdout.length;
    const mark = `[done ${++this.#marks}]`;
    this.type(`${line}\necho ${mark}`);
    await this.shows(mark, 0, timeoutMs);
    return this.stdout.slice(from, this.stdout.lastIndexOf(mark)).trimEnd();
  }

  write(files: Readonly<Record<string, string | Buffer>>): void {
    writeFiles(this.dir, files);
  }

  /** Ends its input, as Ctrl-D does, and resolves to the exit status. */
  end(): Promise<number | string> {
    this.process.stdin.end();
    return this.exited;
  }
}
