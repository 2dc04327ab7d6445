import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { describeError } from '@chat/api';
import { shownPath } from '@chat/api/files';
import type { Assignment } from './assignment.js';
import type { Catalogue } from './catalogue.js';
import { parseCfg } from './cfg-format.js';

/** One `<pid>.cfg`. */
export interface CfgFile {
  /** As the file's name spells it. */
  readonly pid: string;
  readonly path: string;
  readonly assignments: readonly Assignment[];
}

/** The endings that people and their editors give a file of settings in place of `.cfg`. */
const WRONG_ENDING = /(\.(cfg|conf|config|cnf|ini|properties|txt|ya?ml|json|toml))+$/i;

export function isCfg(path: string): boolean {
  return /\.cfg$/i.test(path);
}

/** A warning if a file that is no `.cfg` is named like one. Certificates, tokens and backups are not. */
export function misnamed(path: string, catalogue: Catalogue): string | undefined {
  const [ending = ''] = WRONG_ENDING.exec(path) ?? [];
  const [base = '', instance = ''] = basename(path, ending).split(ending ? /(~.+)/ : /(~[^.]+$)/);
  const pid = catalogue.pids.find((each) => [each, each.split('.').at(-1)].includes(base.toLowerCase()));
  if (pid === undefined && !/^\.cfg/i.test(ending)) return undefined;
  if (!existsSync(path) || statSync(path).isDirectory()) return undefined;
  const cause = ending ? `it ends in ${ending}` : 'it has no ending';
  const fix = /ya?ml|json|toml/i.test(ending) ? 'Write its keys as key=value lines in' : 'Rename it to';
  return `${shownPath(path)} is not read, as ${cause}. ${fix} ${pid ?? base}${instance}.cfg.`;
}

export function cfgFile(path: string, read: () => string): CfgFile {
  const source = shownPath(path);
  const mention: Assignment = { key: '', value: '', source };
  const pid = basename(path).replace(/\.cfg$/i, '');
  try {
    return { pid, path, assignments: [mention, ...parseCfg(read(), source)] };
  } catch (error) {
    return { pid, path, assignments: [{ ...mention, problem: describeError(error) }] };
  }
}
