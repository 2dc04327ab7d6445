import { Child } from '@chat/rig';

/** A user's environment, without what pnpm sets for its scripts. */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_|pnpm_|INIT_CWD|NODE_PATH|NODE_OPTIONS)/i.test(name) || /registry/i.test(name),
  ),
);

/** Runs shell lines in a folder, and returns what they print. Rejects with that if one fails. */
export async function sh(lines, cwd, input = '') {
  const child = new Child('bash', ['-euc', lines], { cwd, env });
  child.process.stdin.end(input);
  if ((await child.exited) !== 0) throw new Error(`${lines}\n${child.output}`);
  return child.output;
}
