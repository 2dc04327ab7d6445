import type { ChatFilter, Logger } from '@chat/api';
import type { ModerationConfig } from '../config.js';
import { namesFilter } from './names.js';

/** A filter, and the properties to provide it with. */
export interface NamedFilter {
  readonly filter: ChatFilter;
  readonly name: string;
  readonly ranking: number;
}

/** Lines are unwrapped first, so that the other rules and the names see who really said what. */
export async function filtersOf({ names, rules }: ModerationConfig, log: Logger): Promise<NamedFilter[]> {
  const filters: NamedFilter[] = [];
  for (const [key, rule] of Object.entries(rules)) {
    const { ruleFilter } = await import('./rule.js');
    const name = `the rule "${key}"`;
    filters.push({ filter: ruleFilter(name, rule, log), name, ranking: rule.unwrap ? 30 : 20 });
  }
  if (Object.keys(names).length > 0)
    filters.push({ filter: namesFilter(names), name: 'the setting "names"', ranking: 10 });
  return filters;
}
