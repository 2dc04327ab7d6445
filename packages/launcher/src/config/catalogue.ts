import { ChatError, type ConfigDeclaration, didYouMean, type Schema } from '@chat/api';
import type { LoadedBundle } from '@chat/runtime';
import type { Assignment } from './assignment.js';
import { type Key, keysOf, matchKey, sectionsOf } from './schema-keys.js';

/** What the installed bundles say about one PID. Several components may share it. */
export interface Declared {
  readonly pid: string;
  readonly declarations: readonly ConfigDeclaration[];
  readonly schemas: readonly Schema[];
  /** Undefined if a schema cannot describe itself. */
  readonly keys: readonly Key[] | undefined;
  readonly sections: readonly Key[];
}

/** The PIDs of the installed bundles, and how to recognise them in what users write. */
export class Catalogue {
  readonly pids: readonly string[];
  readonly #declarations: readonly ConfigDeclaration[];
  /** Worked out on first use, as most PIDs are never configured. */
  readonly #declared = new Map<string, Declared>();

  constructor(bundles: readonly LoadedBundle[]) {
    this.#declarations = bundles.flatMap(({ bundle }) =>
      bundle.components.flatMap(({ config }) => config ?? []),
    );
    this.pids = [...new Set(this.#declarations.map(({ pid }) => pid))].sort();
  }

  /** The proper spelling of a PID, and its declaration. Throws `UNKNOWN_PID`. */
  lookUp(written: string): { pid: string; declared: Declared } {
    const unknown = (problem: string): ChatError => new ChatError('UNKNOWN_PID', problem);
    const [base = '', suffix = ''] = written.split(/(~.*)/s);
    const pid = this.pids.find((each) => each.toLowerCase() === base.toLowerCase());
    if (!pid) {
      const meant =
        this.pids.find((one) => one.endsWith(`.${base}`) || base.startsWith(`${one}.cfg`)) ?? base;
      const hint = didYouMean(meant, this.pids) || ` There are: ${this.pids.join(', ') || 'none'}.`;
      throw unknown(`No installed bundle has the PID "${base}".${hint}`);
    }
    const declared = this.#declared.get(pid) ?? this.#declare(pid);
    if (suffix && declared.declarations.every(({ factory }) => factory === false))
      throw unknown(`There is only one ${pid}, so leave out "${suffix}".`);
    if (suffix && !/^~[\p{L}\p{N}][\p{L}\p{N}._-]*$/u.test(suffix))
      throw unknown(`In "${written}", the name after ~ must be letters, digits, dots and dashes.`);
    return { pid: pid + suffix, declared };
  }

  /** Splits `connector.irc~libera.chat.nick` into PID and key, though both may hold dots. */
  split(assignment: Assignment): [pid: string, Assignment] {
    const { key: path, isSection } = assignment;
    const at = (end: number): [string, Assignment] => [
      path.slice(0, end),
      { ...assignment, key: path.slice(end + 1) },
    ];
    const lastDot = path.includes('.') && !isSection ? path.lastIndexOf('.') : path.length;
    // The last is the longest, so that `tf.lcd.room` belongs to `tf.lcd` rather than to `tf`.
    const pid = this.pids.findLast(
      (each) => path.toLowerCase().startsWith(each.toLowerCase()) && /^$|^[.~]/.test(path.slice(each.length)),
    );
    if (!pid) return at(lastDot);
    if (path[pid.length] !== '~') return at(pid.length);
    const dots = [...path.matchAll(/\./g)].map(({ index }) => index).filter((index) => index > pid.length);
    const { keys = [], sections } = this.lookUp(pid).declared;
    const beforeKey = dots.find((dot) => matchKey([...keys, ...sections], path.slice(dot + 1)));
    return at(beforeKey ?? (lastDot > pid.length ? lastDot : path.length));
  }

  #declare(pid: string): Declared {
    const declarations = this.#declarations.filter((declaration) => declaration.pid === pid);
    const schemas = [...new Set(declarations.map(({ schema }) => schema))];
    const lists = schemas.map(keysOf);
    const byName = new Map(lists.flatMap((keys) => keys ?? []).map((key) => [key.path.join('.'), key]));
    const keys = lists.includes(undefined) ? undefined : [...byName.values()];
    const declared = { pid, declarations, schemas, keys, sections: sectionsOf(keys ?? []) };
    this.#declared.set(pid, declared);
    return declared;
  }
}
