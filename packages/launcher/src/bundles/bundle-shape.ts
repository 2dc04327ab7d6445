import { type Bundle, ChatError } from '@chat/api';
import { shownPath } from '@chat/api/files';

type Fields = Readonly<Record<string, unknown>>;

const fields = (value: unknown): Fields => Object(value) as Fields;
const isToken = (value: unknown): boolean => typeof fields(value).id === 'string';

/** A module that exports no bundle. That is no fault in a dependency which nobody has named. */
export class NoBundle extends ChatError {}

/** The bundle that a module exports. A bundle in plain JavaScript has met no type checker. */
export function bundleOf(module: unknown, location: string, name: string): Bundle {
  const bundle = fields(fields(module).default);
  const advice = 'it needs "export default defineBundle(…)"';
  if (!Array.isArray(bundle.components))
    throw new NoBundle('INVALID_BUNDLE', `${shownPath(location)} is not a bundle: ${advice}.`);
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
