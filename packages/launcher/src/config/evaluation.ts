import {
  type ConfigurationInfo,
  describeError,
  didYouMean,
  type SchemaIssue,
  type Settings,
} from '@chat/api';
import type { Assignment } from './assignment.js';
import type { Declared } from './catalogue.js';
import { asText, expectation, type Key, matchKey, sectionsOf } from './schema-keys.js';
import { MASK, maskUrls, secretsIn } from './secrets.js';
import { convert, expand } from './setting-value.js';

/** What the sources, taken together, make of one PID. */
export interface Evaluation {
  readonly settings: Settings;
  readonly shown: ConfigurationInfo['settings'];
  readonly secrets: readonly string[];
  /** Each makes the whole configuration unusable. */
  readonly problems: readonly string[];
  readonly warnings: readonly string[];
}

interface Setting {
  readonly key: Key;
  readonly assignment: Assignment;
}

/** Merges assignments, weakest first, key by key, and checks the result against the PID's schemas. */
export async function evaluate(
  declared: Declared,
  assignments: readonly Assignment[],
  env: NodeJS.ProcessEnv,
): Promise<Evaluation> {
  const warnings: string[] = [];
  const problems = assignments.flatMap(({ problem }) => problem ?? []);
  const merged = merge(declared, assignments, { warnings, problems });
  const settings: Record<string, unknown> = {};
  const secrets: string[] = [];
  for (const { key, assignment } of merged) {
    try {
      if (assignment.value === null || (Array.isArray(assignment.value) && assignment.value.includes(null))) {
        throw new Error('has no value. In YAML a # begins a comment, so put such a value in quotes: "#name"');
      }
      const value = assignment.isSection ? {} : expand(assignment.value, env);
      secrets.push(...secretsIn(asText(value), key.shape.writeOnly ?? false));
      // `password=` means none. Where there is a default, the schema judges the empty value.
      if (value !== '' || key.shape.default !== undefined)
        place(settings, key.path, convert(value, key.shape));
    } catch (error) {
      problems.push(`${assignment.source}: ${key.path.join('.')} ${describeError(error)}.`);
    }
  }
  for (const schema of problems.length > 0 ? [] : declared.schemas) {
    const fallback = assignments.findLast(({ key }) => key === '') ?? assignments.at(-1);
    const issues = await Promise.resolve()
      .then(async () => (await schema['~standard'].validate(settings)).issues ?? [])
      .catch((error: unknown) => [{ message: describeError(error) }]);
    problems.push(...issues.map((issue) => word(issue, merged, fallback?.source ?? declared.pid)));
  }
  const shown = merged.map((setting) => ({
    key: setting.key.path.join('.'),
    value: shownValue(setting),
    source: setting.assignment.source,
  }));
  return { settings, shown, secrets, problems: [...new Set(problems)], warnings };
}

export function unknownKey({ pid, keys = [] }: Declared, written: string): string {
  const middle = written.split('.').slice(1, -1).join('.') || '*';
  const names = keys.map(({ path }) => path.join('.').replace('*', middle));
  return `${pid} has no key "${written}".${didYouMean(written, names) || ` "config:help ${pid}" lists its keys.`}`;
}

/** The key that a name means. Of a schema that cannot describe itself, any name is one, and may be secret. */
export function keyFor({ keys }: Declared, written: string): Key | undefined {
  return keys ? matchKey(keys, written) : { path: [written], shape: { writeOnly: true }, required: false };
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
    const section = isSection ? matchKey(sectionsOf(declared.keys ?? []), assignment.key) : undefined;
    const key = keyFor(declared, assignment.key) ?? section;
    if (!key) {
      warnings.push(`${source}: ${unknownKey(declared, assignment.key)}`);
      continue;
    }
    const name = key.path.join('.');
    const earlier = merged.get(name)?.assignment;
    if (earlier && earlier.source !== source && fileOf(earlier) === fileOf(assignment)) {
      warnings.push(`${source}: ${name} is also set in ${earlier.source}. The later line counts.`);
    }
    merged.set(name, { key, assignment });
  }
  // Empty sections first, so that none replaces what is set inside it.
  const rank = ({ key, assignment }: Setting): number => (assignment.isSection ? key.path.length : 1_000);
  return [...merged.values()].sort((a, b) => rank(a) - rank(b));
}

function place(
  settings: Record<string, unknown>,
  [name = '', ...rest]: readonly string[],
  value: unknown,
): void {
  if (name === '__proto__') throw new Error('cannot have that name');
  if (rest.length > 0 && !Object.hasOwn(settings, name)) settings[name] = {};
  if (rest.length > 0) place(settings[name] as Record<string, unknown>, rest, value);
  else settings[name] = value;
}

/** As it was written, so a value from the environment shows as its `${env:NAME}`. */
function shownValue({ key, assignment }: Setting): string {
  return key.shape.writeOnly ? MASK : maskUrls(asText(assignment.value));
}

/** Says where an issue is, and what the key must be. A schema's message in lower case is written to follow the key. */
function word(issue: SchemaIssue, merged: readonly Setting[], fallbackSource: string): string {
  const path = (issue.path ?? []).map((part) => String(typeof part === 'object' ? part.key : part));
  const { code = '' } = issue as { code?: string };
  const setting = merged.find(({ key }) => key.path.every((part, index) => part === path[index]));
  const below = merged.find(
    ({ key }) => path.length > 0 && path.every((part, index) => part === key.path[index]),
  );
  const name = (setting?.key.path ?? path).join('.');
  const head = `${(setting ?? below)?.assignment.source ?? fallbackSource}: ${name}`;
  const message = issue.message.replace(/\.$/, '');
  const isOwnWording = /^\p{Ll}/u.test(message);
  let text = name === '' ? message : isOwnWording ? ` ${message}` : `: ${message}`;
  if (code === 'invalid_type' && (setting ? setting.assignment.value === '' : !below)) {
    if (setting?.key.shape.default === undefined) return `${head} is required. Give it a value.`;
  }
  if (!setting) return `${head}${text}.`;
  const { shape } = setting.key;
  const isNumber = shape.type === 'integer' || shape.type === 'number';
  if (!isOwnWording && (/^invalid_(type|value)$/.test(code) || (isNumber && code.startsWith('too_')))) {
    text = ` must be ${expectation(shape)}`;
  } else if (!isOwnWording && code === 'too_small' && setting.assignment.value === '') {
    return `${head} must not be empty.`;
  }
  return `${head}${text}${mayHoldSecret(setting) ? '' : `, got ${JSON.stringify(shownValue(setting).slice(0, 80))}`}.`;
}

/** A wrong value may have a login in any spelling before an `@`, or whole settings that slipped into it. */
function mayHoldSecret({ key, assignment: { value } }: Setting): boolean {
  const isRisky = (item: unknown): boolean => typeof item === 'object' || asText(item).includes('@');
  return key.shape.writeOnly === true || [value].flat().some(isRisky);
}
