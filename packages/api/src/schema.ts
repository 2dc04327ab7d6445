import { ChatError } from './error.js';

/** One thing that a schema found wrong. */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Outcome<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/**
 * The part of Standard Schema that the hub uses; zod 4 objects fit. From `jsonSchema` the launcher learns
 * keys, types, defaults, descriptions and, by `writeOnly`, which values are secret.
 */
export interface Schema<T = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => Outcome<T> | Promise<Outcome<T>>;
    readonly jsonSchema?: {
      readonly input: (options: { target: 'draft-2020-12' }) => Record<string, unknown>;
    };
  };
}

/** The part of JSON Schema that says something about a setting. */
export interface Shape {
  readonly type?: string | readonly string[];
  readonly properties?: Readonly<Record<string, Shape>>;
  readonly additionalProperties?: Shape | false;
  readonly required?: readonly string[];
  readonly items?: Shape;
  readonly anyOf?: readonly Shape[];
  readonly enum?: readonly unknown[];
  readonly minimum?: number;
  readonly exclusiveMinimum?: number;
  readonly maximum?: number;
  readonly default?: unknown;
  readonly description?: string;
  readonly writeOnly?: boolean;
  readonly warnings?: readonly SettingWarning[];
}

/** Undefined if the schema cannot describe itself. It throws for a type that JSON Schema cannot express. */
export function shapeOf(schema: Schema): Shape | undefined {
  return schema['~standard'].jsonSchema?.input({ target: 'draft-2020-12' });
}

/** A kind of value that is allowed, but seldom means what its author thinks. */
export interface SettingWarning {
  readonly pattern: string;
  readonly flags: string;
  readonly message: string;
}

/**
 * For a key's `.meta({ warnings: […] })`. The launcher warns of a value that matches, and uses it all the same.
 * The message is worded to follow the key: `is short enough to be guessed`.
 */
export function warnIf({ source, flags }: RegExp, message: string): SettingWarning {
  return { pattern: source, flags, message };
}

/** Checks settings and fills in the defaults. Rejects with `INVALID_SETTING`, naming each bad key. */
export async function parseSettings<T>(schema: Schema<T>, input: unknown): Promise<T> {
  const outcome = await schema['~standard'].validate(input);
  if (!outcome.issues) return outcome.value;
  const problems = outcome.issues.map(({ path = [], message }) => {
    const key = path.map((part) => String(typeof part === 'object' ? part.key : part)).join('.');
    return key ? `${key}: ${message}` : message;
  });
  throw new ChatError('INVALID_SETTING', problems.join('; '));
}
