import type { ResolveFnOutput, ResolveHookContext } from 'node:module';

type Next = (specifier: string, context: ResolveHookContext) => ResolveFnOutput | Promise<ResolveFnOutput>;

/**
 * Node caches a module by its URL for ever, so new code needs new URLs. This module-resolution hook passes the
 * `?load=N&bundle=FOLDER` of a bundle's entry on to every file that it imports from its own folder.
 */
export function resolve(specifier: string, context: ResolveHookContext, next: Next): ReturnType<Next> {
  const parent = context.parentURL?.includes('?load=') ? new URL(context.parentURL) : undefined;
  const folder = parent?.searchParams.get('bundle');
  if (!parent || !folder) return next(specifier, context);
  // The API is a peer: a bundle in a folder of its own gets the hub's, and needs no node_modules for it.
  if (specifier === '@chat/api') return next(specifier, { ...context, parentURL: import.meta.url });
  const mark = (found: ResolveFnOutput): ResolveFnOutput => {
    const isOwn = found.url.startsWith(folder) && !found.url.includes('/node_modules/', folder.length - 1);
    return isOwn && !found.url.includes('?') ? { ...found, url: found.url + parent.search } : found;
  };
  const found = next(specifier, context);
  return found instanceof Promise ? found.then(mark) : mark(found);
}
