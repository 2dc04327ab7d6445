import { type ConfigurationInfo, createMask, describeError, secretsIn, type Settings } from '@chat/api';
import type { Assignment } from './assignment.js';
import type { Declared } from './catalogue.js';
import { doubtsAbout } from './doubts.js';
import { asText, type Key, keyAt, matchKey, type Setting, type UsedSetting } from './schema-keys.js';
import { convert, expand } from './setting-value.js';
import { describeIssue, shownValue, unknownKey } from './wording.js';

const LONGEST_KEY = 500;

type Section = Record<string, unknown>;

/** What the sources, taken together, make of one PID. */
export interface Evaluation {
  readonly settings: Settings;
  /** The same, key by key. */
  readonly used: readonly UsedSetting[];
  /** The sections that the user has named, such as `rules.spam`. Their order counts, unlike that of lines. */
  readonly order: readonly string[];
  readonly shown: ConfigurationInfo['settings'];
  readonly secrets: readonly string[];
  /** What came from the environment or a file, and how that was written. */
  readonly placeholders: ReadonlyMap<string, string>;
  /** Each makes the whole configuration unusable. */
  readonly problems: readonly string[];
  readonly warnings: readonly string[];
}

/** Merges assignments, weakest first, key by key, and checks the result against the PID's schemas. */
export async function evaluate(declared: Declared, assignments: readonly Assignment[]): Promise<Evaluation> {
  const warnings: string[] = [];
  const problems = assignments.flatMap(({ problem }) => problem ?? []);
  const merged = merge(declared, assignments, { warnings, problems });
  const settings: Section = {};
  const secrets: string[] = [];
  const placeholders = new Map<string, string>();
  const used: UsedSetting[] = [];
  for (const setting of merged) {
    const { key, assignment } = setting;
    try {
      refuseNull(assignment);
      const filledIn = new Map<string, string>();
      const expanded = assignment.isSection ? {} : expand(assignment.value, filledIn);
      // `password=` means none. Where there is a default, the schema judges the empty value.
      if (expanded === '' && key.shape.default === undefined) continue;
      const value = convert(expanded, key.shape);
      const { writeOnly = false, type, enum: choices } = key.shape;
      secrets.push(...secretsIn(value, writeOnly), ...(writeOnly ? filledIn.keys() : []));
      // One of a few choices is no secret, and masking `true` or `both` would garble sentences.
      if (type !== 'boolean' && !choices) {
        for (const [text, written] of filledIn)
          for (const item of [text, convert(text, key.shape)].flat()) placeholders.set(asText(item), written);
      }
      place(settings, key.path, value);
      used.push({ ...setting, value });
    } catch (error) {
      problems.push(`${assignment.source}: ${key.path.join('.')} ${describeError(error)}.`);
    }
  }
  warnings.push(...used.flatMap(doubtsAbout));
  for (const schema of problems.length > 0 ? [] : declared.schemas) {
    const fallback = assignments.findLast(({ key }) => key === '') ?? assignments.at(-1);
    const issues = await Promise.resolve()
      .then(async () => (await schema['~standard'].validate(settings)).issues ?? [])
      .catch((error: unknown) => [{ message: describeError(error) }]);
    // A schema's own words may quote the value.
    const mask = createMask(secrets, placeholders);
    const worded = issues.map((issue) => ({ ...issue, message: mask(issue.message) }));
    problems.push(...worded.map((issue) => describeIssue(issue, merged, fallback?.source ?? declared.pid)));
  }
  const shown = merged.map((setting) => ({
    key: setting.key.path.join('.'),
    value: shownValue(setting),
    source: setting.assignment.source,
  }));
  const order = [...new Set(used.flatMap(({ key: { path } }) => (path.length > 2 ? path.slice(1, 2) : [])))];
  return { settings, used, order, shown, secrets, placeholders, problems: [...new Set(problems)], warnings };
}

function refuseNull({ value, isYaml }: Assignment): void {
  if (![value].flat().includes(null)) return;
  throw new Error(
    isYaml
      ? 'has no value. In YAML a # begins a comment, so put such a value in quotes: "#name"'
      : 'cannot be null. Give it a value, or leave it out to get the default',
  );
}

/** The key that a name means. Of a schema that cannot describe itself, any name is one, and may be secret. */
export function keyFor({ keys }: Declared, written: string): Key | undefined {
  return keys ? matchKey(keys, written) : keyAt([written], { writeOnly: true });
}

function merge(
  declared: Declared,
  assignments: readonly Assignment[],
  { warnings, problems }: { warnings: string[]; problems: string[] },
): Setting[] {
  const merged = new Map<string, Setting>();
  const fileOf = ({ source }: Assignment): string => source.replace(/:\d+$/, '');
  for (const assignment of assignments) {
    const { source, value, problem, isSection } = assignment;
    if (assignment.key === '' || problem) {
      if (value && !isSection)
        problems.push(`${source}: expected the keys of ${declared.pid}, not a single value.`);
      continue;
    }
    if (assignment.key.length > LONGEST_KEY) {
      problems.push(`${source}: a key has at most ${LONGEST_KEY} characters.`);
      continue;
    }
    const section = isSection ? matchKey(declared.sections, assignment.key) : undefined;
    const key = keyFor(declared, assignment.key) ?? section;
    if (!key) {
      warnings.push(`${source}: ${unknownKey(declared, assignment.key)}`);
      continue;
    }
    const name = key.path.join('.');
    const earlier = merged.get(name)?.assignment;
    if (earlier && earlier.source !== source && fileOf(earlier) === fileOf(assignment))
      warnings.push(`${source}: ${name} is also set in ${earlier.source}. The later line counts.`);
    merged.set(name, { key, assignment });
  }
  // Empty sections first, so that none replaces what is set inside it.
  const rank = ({ key, assignment }: Setting): number => (assignment.isSection ? key.path.length : 1_000);
  return [...merged.values()].sort((a, b) => rank(a) - rank(b));
}

function place(section: Section, [name = '', ...rest]: readonly string[], value: unknown): void {
  if (name === '__proto__') throw new Error('cannot have that name');
  if (rest.length === 0) return void (section[name] = value);
  if (!Object.hasOwn(section, name)) section[name] = {};
  place(section[name] as Section, rest, value);
}
