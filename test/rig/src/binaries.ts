import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The Debian packages that are not named as their program. */
const PACKAGES: Readonly<Record<string, string>> = {
  ejabberdctl: 'ejabberd',
  prlimit: 'util-linux',
  setpriv: 'util-linux',
};

/**
 * The path of an installed program. Debian puts servers into sbin, which a user's PATH lacks.
 * CHAT_HIDE_SERVERS shows what the tests do on a machine that has only Node.
 */
export function findBinary(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/usr/local/sbin'];
  if (process.env.CHAT_HIDE_SERVERS) return undefined;
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

export function binary(name: string): string {
  const path = findBinary(name);
  if (!path) throw new Error(advice([name]));
  return path;
}

type Describe = (title: string, suite: () => void) => void;

/**
 * `describe` for a suite that needs programs. Without them the suite is skipped
 * with advice, or fails if CHAT_REQUIRE_SERVERS is set.
 */
export function describeWith(programs: readonly string[], title: string, suite: () => void): void {
  const { describe, test } = globalThis as unknown as {
    describe: Describe & { skip: Describe };
    test: Describe;
  };
  const missing = programs.filter((name) => !findBinary(name));
  if (missing.length === 0) return describe(title, suite);
  if (process.env.CHAT_REQUIRE_SERVERS) {
    return test(title, () => {
      throw new Error(advice(missing));
    });
  }
  process.stderr.write(`Skipping "${title}". ${advice(missing)}\n`);
  describe.skip(title, suite);
}

function advice(missing: readonly string[]): string {
  return `Install what it needs: apt-get install ${missing.map((name) => PACKAGES[name] ?? name).join(' ')}`;
}
