import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

type Undo = () => unknown;
type Hook = (run: () => unknown) => void;

/** Present under jest, and absent in benchmarks. */
export const hooks = globalThis as { beforeAll?: Hook; afterEach?: Hook; afterAll?: Hook };

const pending: Undo[] = [];

/** Has `cleanUp` run `undo`. */
export function later(undo: Undo): void {
  pending.push(undo);
}

/** Ends all that the rig started, last to first. Under jest it runs after each test, and spares what is `shared`. */
export function cleanUp(): Promise<void> {
  return undoAll(pending);
}

hooks.afterEach?.(cleanUp);

/** Starts something once for all tests of the file or `describe` that calls this. The result gives it to them. */
export function shared<T>(start: () => Promise<T>): () => T {
  let started: { readonly value: T } | undefined;
  let undos: Undo[] = [];
  hooks.beforeAll?.(async () => {
    const before = pending.length;
    try {
      started = { value: await start() };
    } finally {
      undos = pending.splice(before);
    }
  });
  hooks.afterAll?.(() => undoAll(undos));
  return () => {
    if (!started) throw new Error('What is shared has not started. Ask for it inside a test.');
    return started.value;
  };
}

export function tempDir(): string {
  const dir = mkdtempSync(join(tmpdir(), 'chat-test-'));
  later(() => rmSync(dir, { recursive: true, force: true, maxRetries: 3 }));
  return dir;
}

async function undoAll(undos: Undo[]): Promise<void> {
  for (let undo = undos.pop(); undo; undo = undos.pop()) await undo();
}
