import { setTimeout as sleep } from 'node:timers/promises';
import type { Definition } from '../arguments.js';
import { continued } from '../layout.js';
import { gathered } from './gathered.js';
import type { Needs } from './needs.js';

/** How long another bundle has to supply settings that are missing, as the sandbox does once its stand-in listens. */
const SUPPLY = { polls: 20, pollMs: 10 };

/** Makes a change, then says what does not run because of it. What was unused and still is, is no news. */
export function withConsequences(
  { status, components }: Needs,
  change: Definition['run'],
): Definition['run'] {
  return async (words, print, caller) => {
    const told = new Set(components.list().map(({ name }) => components.diagnose(name)));
    const wasUnused = status.report().unused;
    await change(words, print, caller);
    const lacksSettings = (): boolean =>
      components.list().some(({ name, state }) => state === 'unconfigured' && !wasUnused.includes(name));
    const isStarting = (): boolean => components.list().some(({ state }) => state === 'activating');
    if (lacksSettings()) {
      for (let poll = 0; poll < SUPPLY.polls && (lacksSettings() || isStarting()); poll++)
        await sleep(SUPPLY.pollMs);
    }
    const stillUnused = status.report().unused.filter((name) => wasUnused.includes(name));
    const news = components.list().flatMap(({ name }) => {
      const text = stillUnused.includes(name) ? undefined : components.diagnose(name);
      return text === undefined || told.has(text) ? [] : { subject: name, text };
    });
    for (const line of gathered(news, caller.columns)) print(`  ${continued(line)}`);
  };
}
