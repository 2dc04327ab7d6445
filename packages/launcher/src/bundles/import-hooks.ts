import type { ModuleFormat, ResolveFnOutput, ResolveHookContext } from 'node:module';

type Next = (specifier: string, context: ResolveHookContext) => ResolveFnOutput | Promise<ResolveFnOutput>;

/** The types of Node 20 do not know the second. */
const LOOSE_FORMATS: Record<string, string> = { '.js': 'module', '.ts': 'module-typescript' };

/**
 * Node caches a module by its URL for ever, so new code needs new URLs. This module-resolution hook passes the
 * `?load=N&bundle=FOLDER` of a bundle's entry on to every file that it imports from its own folder.
 */
export function resolve(specifier: string, context: ResolveHookContext, next: Next): ReturnType<Next> {
  const marked = [specifier, context.parentURL].find(
    (url) => url?.startsWith('file:') && url.includes('?load='),
  );
  const { search, searchParams } = new URL(marked ?? 'file:///');
  const folder = searchParams.get('bundle');
  if (!folder) return next(specifier, context);
  // The API is a peer: a bundle in a folder of its own gets the hub's, and needs no node_modules for it.
  if (/^@chat\/api($|\/)/.test(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
  const mark = (found: ResolveFnOutput): ResolveFnOutput => {
    const [file = '', query] = found.url.split('?');
    if (!file.startsWith(folder) || file.includes('/node_modules/', folder.length - 1)) return found;
    // Otherwise the package.json of whatever project is above the folder would decide.
    const format = (searchParams.has('loose') ? LOOSE_FORMATS[file.slice(-3)] : undefined) ?? found.format;
    return { ...found, format: format as ModuleFormat, url: query === undefined ? file + search : found.url };
  };
  const found = next(specifier, context);
  return found instanceof Promise ? found.then(mark) : mark(found);
}
