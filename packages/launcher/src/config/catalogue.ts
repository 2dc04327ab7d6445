import { ChatError, type ConfigDeclaration, didYouMean, type Schema } from '@chat/api';
import type { LoadedBundle } from '@chat/runtime';
import type { Assignment } from './assignment.js';
import { type Key, keyAt, keysOf, matchKey, sectionsOf } from './schema-keys.js';

/** What the installed bundles say about one PID. Several components may share it. */
export class Declared {
  readonly schemas: readonly Schema[];
  /** Undefined if a schema cannot describe itself. */
  readonly keys: readonly Key[] | undefined;
  readonly sections: readonly Key[];

  constructor(
    readonly pid: string,
    readonly declarations: readonly ConfigDeclaration[],
  ) {
    this.schemas = [...new Set(declarations.map(({ schema }) => schema))];
    const lists = this.schemas.map(keysOf);
    const byName = new Map(lists.flatMap((keys) => keys ?? []).map((key) => [key.path.join('.'), key]));
    this.keys = lists.includes(undefined) ? undefined : [...byName.values()];
    this.sections = sectionsOf(this.keys ?? []);
  }

  /** The key that a name means. Of a schema that cannot describe itself, any name is one, and may be secret. */
  keyFor(written: string): Key | undefined {
    return this.keys ? matchKey(this.keys, written) : keyAt([written], { writeOnly: true });
  }
}

/** The PIDs of the installed bundles, and how to recognise them in what users write. */
export class Catalogue {
  readonly pids: readonly string[];
  readonly #declarations: readonly ConfigDeclaration[];
  /** Worked out on first use, as most PIDs are never configured. */
  readonly #declared = new Map<string, Declared>();

  constructor(bundles: readonly LoadedBundle[]) {
    const components = bundles.flatMap(({ bundle }) => bundle.components);
    this.#declarations = components.flatMap(({ config }) => config ?? []);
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
    const declarations = this.#declarations.filter((each) => each.pid === pid);
    const declared = this.#declared.get(pid) ?? new Declared(pid, declarations);
    this.#declared.set(pid, declared);
    if (suffix && declarations.every(({ factory }) => factory === false))
      throw unknown(`There is only one ${pid}, so leave out "${suffix}".`);
    if (suffix && !/^~[\p{L}\p{N}][\p{L}\p{N}._-]*$/u.test(suffix))
      throw unknown(`In "${written}", the name after ~ must be letters, digits, dots and dashes.`);
    return { pid: pid + suffix, declared };
  }

  /** Where the PID ends in `connector.irc~libera.chat.nick`, though both it and the key may hold dots. */
  endOfPid({ key: path, isSection }: Assignment): number {
    const lastDot = path.includes('.') && !isSection ? path.lastIndexOf('.') : path.length;
    // The last is the longest, so that `tf.lcd.room` belongs to `tf.lcd` rather than to `tf`.
    const pid = this.pids.findLast(
      (each) => path.toLowerCase().startsWith(each.toLowerCase()) && /^$|^[.~]/.test(path.slice(each.length)),
    );
    if (!pid) return lastDot;
    if (path[pid.length] !== '~') return pid.length;
    const dots = [...path.matchAll(/\./g)].map(({ index }) => index).filter((index) => index > pid.length);
    const { keys = [], sections } = this.lookUp(pid).declared;
    const beforeKey = dots.find((dot) => matchKey([...keys, ...sections], path.slice(dot + 1)));
    return beforeKey ?? (lastDot > pid.length ? lastDot : path.length);
  }
}
