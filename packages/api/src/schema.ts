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
