import { type Bundle, ChatError } from '@chat/api';

type Fields = Readonly<Record<string, unknown>>;

const fields = (value: unknown): Fields => Object(value) as Fields;
const isToken = (value: unknown): boolean => typeof fields(value).id === 'string';

/** The bundle that a module exports, if it exports one. A bundle in plain JavaScript has met no type checker. */
export function bundleOf(module: unknown, name: string): Bundle | undefined {
  const bundle = fields(fields(module).default);
  if (!Array.isArray(bundle.components)) return undefined;
  for (const [index, component] of bundle.components.map(fields).entries()) {
    const flaw = flawOf(component);
    const which = typeof component.name === 'string' ? `"${component.name}"` : `number ${index + 1}`;
    if (flaw) throw new ChatError('INVALID_BUNDLE', `${name}: its component ${which} ${flaw}.`);
  }
  return bundle as unknown as Bundle;
}

function flawOf({ name, activate, needs, provides = [], config }: Fields): string | undefined {
  if (typeof name !== 'string' || !/^[^\s~]+$/.test(name)) return 'needs a name without spaces or "~"';
  if (typeof activate !== 'function') return 'needs an activate function';
  if (!Object.values(fields(needs)).every((need) => isToken(need) || isToken(fields(need).service))) {
    return 'has something in "needs" that is neither a service nor a reference';
  }
  if (!Array.isArray(provides) || !provides.every(isToken)) return 'needs a list of services as "provides"';
  if (config === undefined) return undefined;
  const { pid, schema } = fields(config);
  if (typeof pid !== 'string' || !/^\w[\w.-]*$/.test(pid))
    return 'needs a config.pid of letters, digits, dots and dashes';
  return typeof fields(fields(schema)['~standard']).validate === 'function'
    ? undefined
    : 'needs a Standard Schema, such as a zod object, as config.schema';
}
