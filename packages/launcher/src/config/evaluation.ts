import { type ConfigurationInfo, createMask, describeError, secretsIn } from '@chat/api';
import type { Assignment } from './assignment.js';
import type { Declared } from './catalogue.js';
import { doubtsAbout } from './doubts.js';
import { asText, matchKey, type Setting } from './schema-keys.js';
import { convert, expand } from './setting-value.js';
import { describeIssue, shownValue, unknownKey } from './wording.js';

const LONGEST_KEY = 500;
const NULL = {
  inYaml: 'has no value. In YAML a # begins a comment, so put such a value in quotes: "#name"',
  elsewhere: 'cannot be null. Give it a value, or leave it out to get the default',
};

type Section = Record<string, unknown>;

/** What the sources, taken together, make of one PID. */
export class Evaluation {
  readonly settings: Section = {};
  /** The same key by key, each with its value as the schema gets it. */
  readonly used: (Setting & { readonly typed: unknown })[] = [];
  readonly secrets: string[] = [];
  /** What came from the environment or a file, and how that was written. */
  readonly placeholders = new Map<string, string>();
  /** Each makes the whole configuration unusable. */
  readonly problems = new Set<string>();
  readonly warnings: string[] = [];
  readonly #merged = new Map<string, Setting>();

  /** Merges assignments, weakest first, key by key, and checks the result against the PID's schemas. */
  static async of(declared: Declared, assignments: readonly Assignment[]): Promise<Evaluation> {
    const evaluation = new Evaluation();
    for (const assignment of assignments) evaluation.#merge(assignment, declared);
    for (const setting of evaluation.#merged.values()) evaluation.#use(setting);
    const { source = declared.pid } =
      assignments.findLast(({ key }) => key === '') ?? assignments.at(-1) ?? {};
    if (evaluation.problems.size === 0) await evaluation.#validate(declared, source);
    return evaluation;
  }

  get shown(): ConfigurationInfo['settings'] {
    return [...this.#merged].map(([key, setting]) => ({
      key,
      value: shownValue(setting),
      source: setting.source,
    }));
  }

  /** The sections that the user has named, such as `rules.spam`. Their order counts, unlike that of lines. */
  get order(): string[] {
    return [...new Set(this.used.flatMap(({ path }) => (path.length > 2 ? path.slice(1, 2) : [])))];
  }

  #merge(assignment: Assignment, declared: Declared): void {
    const { key: written, source, value, problem, isSection } = assignment;
    const refuse = (flaw: string): void => void this.problems.add(`${source}: ${flaw}.`);
    if (problem) return void this.problems.add(problem);
    if (written === '' && value && !isSection)
      return refuse(`expected the keys of ${declared.pid}, not a single value`);
    if (written.length > LONGEST_KEY) return refuse(`a key has at most ${LONGEST_KEY} characters`);
    if (written === '') return;
    const key = declared.keyFor(written) ?? (isSection ? matchKey(declared.sections, written) : undefined);
    if (!key) return void this.warnings.push(`${source}: ${unknownKey(declared, written)}`);
    const name = key.path.join('.');
    const earlier = this.#merged.get(name)?.source;
    if (earlier && earlier !== source && fileOf(earlier) === fileOf(source))
      this.warnings.push(`${source}: ${name} is also set in ${earlier}. The later line counts.`);
    this.#merged.set(name, { ...assignment, ...key, key: name });
  }

  #use(setting: Setting): void {
    const { key, path, shape, source, value, isSection, isYaml } = setting;
    try {
      if ([value].flat().includes(null)) throw new Error(isYaml ? NULL.inYaml : NULL.elsewhere);
      const filledIn = new Map<string, string>();
      const expanded = isSection ? {} : expand(value, filledIn);
      // `password=` means none. Where there is a default, the schema judges the empty value.
      if (expanded === '' && shape.default === undefined) return;
      const typed = convert(expanded, shape);
      this.secrets.push(...secretsIn(typed, !!shape.writeOnly), ...(shape.writeOnly ? filledIn.keys() : []));
      // One of a few choices is no secret, and masking `true` or `both` would garble sentences.
      for (const [text, written] of shape.type === 'boolean' || shape.enum ? [] : filledIn)
        for (const item of [text, convert(text, shape)].flat()) this.placeholders.set(asText(item), written);
      place(this.settings, path, typed);
      this.used.push({ ...setting, typed });
      this.warnings.push(...doubtsAbout(setting, typed));
    } catch (error) {
      this.problems.add(`${source}: ${key} ${describeError(error)}.`);
    }
  }

  async #validate({ schemas }: Declared, fallbackSource: string): Promise<void> {
    for (const schema of schemas) {
      const issues = await Promise.resolve()
        .then(async () => (await schema['~standard'].validate(this.settings)).issues ?? [])
        .catch((error: unknown) => [{ message: describeError(error) }]);
      // A schema's own words may quote the value.
      const mask = createMask(this.secrets, this.placeholders);
      const merged = [...this.#merged.values()];
      for (const issue of issues)
        this.problems.add(describeIssue({ ...issue, message: mask(issue.message) }, merged, fallbackSource));
    }
  }
}

function fileOf(source: string): string {
  return source.replace(/:\d+$/, '');
}

/** An empty section does not replace what is set inside it. */
function place(section: Section, [name = '', ...rest]: readonly string[], value: unknown): void {
  if (name === '__proto__') throw new Error('cannot have that name');
  if (!Object.hasOwn(section, name)) section[name] = rest.length === 0 ? value : {};
  if (rest.length > 0) place(section[name] as Section, rest, value);
}
