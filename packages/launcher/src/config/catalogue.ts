import { ChatError, type ConfigDeclaration, didYouMean, type Schema } from '@chat/api';
import type { LoadedBundle } from '@chat/runtime';
import type { Assignment } from './assignment.js';
import { type Key, keysOf, matchKey, sectionsOf } from './schema-keys.js';

/** What the installed bundles say about one PID. Several components may share it. */
export class Declared {
  #keys: readonly Key[] | undefined | null = null;

  constructor(
    readonly pid: string,
    readonly declarations: readonly ConfigDeclaration[],
  ) {}

  get schemas(): Schema[] {
    return [...new Set(this.declarations.map(({ schema }) => schema))];
  }

  /** Undefined if a schema cannot describe itself. Worked out on first use, as most PIDs are never configured. */
  get keys(): readonly Key[] | undefined {
    if (this.#keys === null) {
      const lists = this.schemas.map(keysOf);
      const all = lists.flatMap((keys) => keys ?? []).map((key) => [key.path.join('.'), key] as const);
      this.#keys = lists.includes(undefined) ? undefined : [...new Map(all).values()];
    }
    return this.#keys;
  }
}

/** The PIDs of the installed bundles, and how to recognise them in what users write. */
export class Catalogue {
  /** Longest first, so that `tf.lcd.room` belongs to `tf.lcd` rather than to `tf`. */
  readonly #declared: readonly Declared[];
  readonly pids: readonly string[];

  constructor(bundles: readonly LoadedBundle[]) {
    const all = bundles.flatMap(({ bundle }) => bundle.components.flatMap(({ config }) => config ?? []));
    this.pids = [...new Set(all.map(({ pid }) => pid))].sort();
    this.#declared = this.pids
      .map(
        (pid) =>
          new Declared(
            pid,
            all.filter((declaration) => declaration.pid === pid),
          ),
      )
      .sort((a, b) => b.pid.length - a.pid.length);
  }

  /** The proper spelling of a PID, and its declaration. Throws `UNKNOWN_PID`. */
  lookUp(written: string): { pid: string; declared: Declared } {
    const [base = '', suffix = ''] = written.split(/(~.*)/s);
    const declared = this.#declared.find(({ pid }) => pid.toLowerCase() === base.toLowerCase());
    if (!declared) {
      const meant =
        this.pids.find((pid) => pid.endsWith(`.${base}`) || base.startsWith(`${pid}.cfg`)) ?? base;
      const hint = didYouMean(meant, this.pids) || ` There are: ${this.pids.join(', ') || 'none'}.`;
      throw new ChatError('UNKNOWN_PID', `No installed bundle has the PID "${base}".${hint}`);
    }
    if (suffix && declared.declarations.every(({ factory }) => factory === false)) {
      throw new ChatError('UNKNOWN_PID', `There is only one ${declared.pid}, so leave out "${suffix}".`);
    }
    if (suffix && !/^~[\p{L}\p{N}][\p{L}\p{N}._-]*$/u.test(suffix)) {
      throw new ChatError(
        'UNKNOWN_PID',
        `In "${written}", the name after ~ must be letters, digits, dots and dashes.`,
      );
    }
    return { pid: declared.pid + suffix, declared };
  }

  /** Splits `connector.irc~libera.chat.nick` into PID and key, though both may hold dots. */
  split(assignment: Assignment): [pid: string, Assignment] {
    const { key: path, isSection } = assignment;
    const at = (end: number): [string, Assignment] => [
      path.slice(0, end),
      { ...assignment, key: path.slice(end + 1) },
    ];
    const lastDot = path.includes('.') && !isSection ? path.lastIndexOf('.') : path.length;
    const declared = this.#declared.find(
      ({ pid }) =>
        path.toLowerCase().startsWith(pid.toLowerCase()) && /^$|^[.~]/.test(path.slice(pid.length)),
    );
    if (!declared) return at(lastDot);
    const end = declared.pid.length;
    const dots = [...path.matchAll(/\./g)].map(({ index }) => index).filter((index) => index > end);
    const { keys = [] } = declared;
    const beforeKey = dots.find((dot) => matchKey([...keys, ...sectionsOf(keys)], path.slice(dot + 1)));
    const nameEnd = beforeKey ?? (lastDot > end ? lastDot : path.length);
    return at(path[end] === '~' ? nameEnd : end);
  }
}
