import { join } from 'node:path';
import { binOf, Child, ROOT, tempDir, writeFiles } from '@chat/rig';

/** The arguments of `node` for each process that start-up and idle memory are compared between. */
export const APPS = {
  hub: [binOf()],
  smaller: [join(ROOT, 'bench/smaller-app.js')],
  bare: ['-e', 'console.log("ready"); process.stdin.resume()'],
};

export const BASELINES = { bare: 'bare node', smaller: 'the smaller app' };

/** A new folder with these settings, by PID. */
export function folderWith(settings: Readonly<Record<string, object>>): string {
  const dir = tempDir();
  for (const [pid, keys] of Object.entries(settings)) {
    const lines = Object.entries(keys).map(([key, value]) => `${key}=${String(value)}\n`);
    writeFiles(dir, { [`etc/${pid}.cfg`]: lines.join('') });
  }
  return dir;
}

/** It prints `ready` once it takes commands. Piped input gets no prompt, so the answer to a command stands for it. */
export function startApp(args: readonly string[], cwd: string): Child {
  const child = new Child(process.execPath, args, { cwd });
  child.process.stdin.write('echo ready\n');
  return child;
}
