import { setTimeout as sleep } from 'node:timers/promises';
import type { ShellCaller } from '../arguments.js';
import { diagnoses, gathered, type Setup, unusedComponents } from './findings.js';

/** How long another bundle has to supply settings that are missing, as the sandbox does once its stand-in listens. */
const SUPPLY = { polls: 20, pollMs: 10 };

/** Makes a change, then says what does not run because of it. What was unused and still is, is no news. */
export async function withConsequences(
  setup: Setup,
  print: (text: string) => void,
  caller: ShellCaller,
  change: () => Promise<void>,
): Promise<void> {
  const told = new Set(diagnoses(setup.components));
  const wasUnused = new Set(unusedComponents(setup).map(({ name }) => name));
  await change();
  const lacksSettings = (): boolean =>
    setup.components.list().some(({ name, state }) => state === 'unconfigured' && !wasUnused.has(name));
  const isStarting = (): boolean => setup.components.list().some(({ state }) => state === 'activating');
  if (lacksSettings()) {
    for (let poll = 0; poll < SUPPLY.polls && (lacksSettings() || isStarting()); poll++)
      await sleep(SUPPLY.pollMs);
  }
  const stillUnused = unusedComponents(setup).filter(({ name }) => wasUnused.has(name));
  const news = diagnoses(setup.components, stillUnused).filter((diagnosis) => !told.has(diagnosis));
  for (const line of gathered(news, caller)) print(`  ${line}`);
}
