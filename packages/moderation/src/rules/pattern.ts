import { createContext, Script } from 'node:vm';
import { errorCode, type Replacement } from '@chat/api';
import { type Matcher, RE2JS } from 're2js';

const TIME_LIMIT_MS = 250;
const MOST_ATTEMPTS = 4;
/** Work that is surely done in a few milliseconds, in steps of the pattern's program. */
const LITTLE_WORK = 1_000_000;
const REFERENCE = /\$([\d$])/g;

const watched = { script: new Script('work()'), context: createContext() };

/** The groups that a replacement refers to. */
export function groupsIn(template: string): number[] {
  return [...template.matchAll(REFERENCE)].flatMap(([, sign]) => (sign === '$' ? [] : Number(sign)));
}

/** An RE2 pattern. Each search throws if it takes too long. */
export class Pattern {
  #compiled: RE2JS;

  constructor(private readonly source: string) {
    this.#compiled = RE2JS.compile(source, RE2JS.DOTALL);
  }

  get fitsNothing(): boolean {
    return this.isIn('');
  }

  get hasSingleGroup(): boolean {
    return this.#compiled.groupCount() === 1 && !this.hasGroup('message');
  }

  hasGroup(group: string | number): boolean {
    return typeof group === 'string'
      ? group in this.#compiled.namedGroups()
      : group <= this.#compiled.groupCount();
  }

  isIn(text: string): boolean {
    return this.#search(text, (matcher) => matcher.find());
  }

  /** Where these groups are in the first match, if it has them all. */
  groups(text: string, names: readonly (string | number)[]): { start: number; end: number }[] | undefined {
    return this.#search(text, (matcher) => {
      if (!matcher.find() || names.some((name) => matcher.start(name) < 0)) return undefined;
      return names.map((name) => ({ start: matcher.start(name), end: matcher.end(name) }));
    });
  }

  /** Each match, and what the template makes of it. Throws once those have more than `mostCharacters`. */
  replacements(text: string, template: string, mostCharacters: number): Replacement[] {
    return this.#search(text, (matcher) => {
      const found: Replacement[] = [];
      const fill = (_: string, sign: string): string =>
        sign === '$' ? sign : (matcher.group(Number(sign)) ?? '');
      for (let left = mostCharacters; matcher.find();) {
        // Else `.*` would match all of a text, and then its end.
        if (matcher.end() === found.at(-1)?.end) continue;
        const content = template.replace(REFERENCE, fill);
        if ((left -= content.length) < 0) throw new Error('the new text would be too long');
        found.push({ start: matcher.start(), end: matcher.end(), content });
      }
      return found;
    });
  }

  /** RE2 finds one match in linear time. But to find all can take the square, and a large pattern multiplies both. */
  #search<T>(text: string, use: (matcher: Matcher) => T): T {
    const work = (): T => use(this.#compiled.matcher(text));
    if (text.length ** 2 * this.#compiled.programSize() < LITTLE_WORK) return work();
    for (let attempt = 1; ; attempt++) {
      const before = process.cpuUsage();
      try {
        watched.context.work = work;
        return watched.script.runInContext(watched.context, { timeout: TIME_LIMIT_MS }) as T;
      } catch (error) {
        const workedMs = process.cpuUsage(before).user / 1000;
        // It may have been cut off with its caches half written.
        this.#compiled = RE2JS.compile(this.source, RE2JS.DOTALL);
        // The limit goes by the clock, which also runs while a busy machine gives the hub no time.
        const wasStarved =
          errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' && workedMs < TIME_LIMIT_MS / 5;
        if (!wasStarved || attempt === MOST_ATTEMPTS) throw error;
      } finally {
        watched.context.work = undefined;
      }
    }
  }
}
