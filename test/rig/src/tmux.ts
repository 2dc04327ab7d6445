import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { until } from '@chat/testkit';
import { binary } from './binaries.js';
import { later, tempDir } from './clean-up.js';

/** A shell script on a real terminal, in a tmux server of its own. */
export class Tmux {
  readonly #socket = join(tempDir(), 'tmux');

  constructor(script: string, { dir, columns = 80 }: { readonly dir: string; readonly columns?: number }) {
    // `cat` keeps the screen there to be read after the script.
    const size = ['-x', String(columns), '-y', '24'];
    this.command('new-session', '-d', ...size, '-c', dir, 'sh', '-c', `${script}; exec cat`);
    later(() => this.command('kill-server'));
  }

  command(...args: string[]): string {
    return execFileSync(binary('tmux'), ['-u', '-f', '/dev/null', '-S', this.#socket, ...args], {
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C.UTF-8', NO_COLOR: undefined, TMUX: undefined },
    });
  }

  /** Arrives all at once, as a paste does. */
  type(text: string): void {
    this.command('send-keys', '-l', text);
  }

  /** By tmux's names: `Enter`, `C-c`, `Up`. */
  press(...keys: string[]): void {
    this.command('send-keys', ...keys);
  }

  /** Every row so far, those that scrolled away included. With `-e`, in colour. */
  screen(...flags: string[]): string {
    return this.command('capture-pane', '-p', '-S', '-', ...flags).trimEnd();
  }

  shows(wanted: RegExp): Promise<string> {
    return until(() => {
      const screen = this.screen();
      if (wanted.test(screen)) return screen;
      throw new Error(`${String(wanted)} is not on the screen:\n${screen}`);
    });
  }
}
