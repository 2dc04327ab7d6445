import type { Components } from '@chat/api';
import { continued } from '../layout.js';

/** Why each component that is not active is not. */
export function diagnoses(components: Components): string[] {
  return components.list().flatMap(({ name }) => {
    const diagnosis = components.diagnose(name);
    return diagnosis === undefined ? [] : continued(diagnosis);
  });
}

/** Makes a change, then says what does not run because of it. */
export async function withConsequences(
  components: Components,
  print: (text: string) => void,
  change: () => Promise<void>,
): Promise<void> {
  const before = new Set(diagnoses(components));
  await change();
  for (const diagnosis of diagnoses(components)) if (!before.has(diagnosis)) print(`  ${diagnosis}`);
}
