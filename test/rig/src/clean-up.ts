import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const pending: (() => unknown)[] = [];

/** Has `cleanUp` run `undo`. */
export function later(undo: () => unknown): void {
  pending.push(undo);
}

/** Ends all that the rig started, last to first. Under jest it runs after each test, so start servers per test. */
export async function cleanUp(): Promise<void> {
  for (let undo = pending.pop(); undo; undo = pending.pop()) await undo();
}

(globalThis as { afterEach?: (hook: () => Promise<void>) => void }).afterEach?.(cleanUp);

export function tempDir(): string {
  const dir = mkdtempSync(join(tmpdir(), 'chat-test-'));
  later(() => rmSync(dir, { recursive: true, force: true, maxRetries: 3 }));
  return dir;
}
