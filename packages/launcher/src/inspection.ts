import { describeError } from '@chat/api';
import { referencesOf } from '@chat/runtime';
import type { App } from './bundles/candidates.js';
import { listBundleFolder } from './bundles/bundle-folder.js';
import { loadBundle } from './bundles/bundle-loader.js';
import { type Choice, provides } from './bundles/resolver.js';
import { Catalogue } from './config/catalogue.js';
import { review } from './config/review.js';
import type { Sources } from './config/sources.js';
import type { Flags } from './flags.js';
import { print } from './print.js';

/** `check` and `resolve`, which connect to nothing. Resolves to the exit status. */
export async function inspect(app: App, sources: Sources, { words, ownFlags, etc }: Flags): Promise<number> {
  const all = [...app.chosen];
  const errors = app.broken.map(({ problem }) => problem);
  // A running hub installs these itself.
  for (const path of listBundleFolder(etc)) {
    await loadBundle(path, [], true).then(
      (loaded) => all.push({ loaded }),
      (error: unknown) => errors.push(describeError(error)),
    );
  }
  if (words[0] === 'check') return check(sources, all, errors);
  print('stdout', ownFlags.graph ? resolutionGraph(all) : resolutionTable(all, app.sandbox));
  for (const error of errors) print('stderr', error);
  return errors.length > 0 ? 1 : 0;
}

/** Validates every setting, and prints those that are good. */
async function check(sources: Sources, all: readonly Choice[], errors: string[]): Promise<number> {
  const { byPid, unread, warnings } = await review(sources, new Catalogue(all.map(({ loaded }) => loaded)));
  for (const [pid, { problems, shown }] of [...byPid].sort(([a], [b]) => a.localeCompare(b))) {
    errors.push(...problems);
    if (problems.size > 0) continue;
    print('stdout', `${pid}: ok`);
    for (const { key, value } of shown) print('stdout', `  ${key}=${value}`);
  }
  for (const warning of [...unread, ...warnings]) print('stderr', `warning: ${warning}`);
  for (const error of errors) print('stderr', `error: ${error}`);
  if (sources.isEmpty) print('stdout', 'Nothing is configured.');
  return errors.length > 0 ? 1 : 0;
}

/** A line for each bundle: its name, its version, and why it is there. */
export function resolutionTable(resolution: readonly Choice[], sandbox: string | undefined): string {
  const width = Math.max(...resolution.map(({ loaded }) => loaded.name.length));
  const lines = resolution.map(({ loaded: { name, version }, reason }) => {
    const wish = name === sandbox ? 'wanted as the sandbox' : 'wanted';
    const why = reason ? `provides ${reason.service}, which ${reason.by.loaded.name} needs` : wish;
    return `${name.padEnd(width)}  ${version}  ${why}`;
  });
  return lines.join('\n');
}

/** The wiring as Mermaid: an arrow from each bundle to those whose services it uses, dotted if it can do without. */
export function resolutionGraph(resolution: readonly Choice[]): string {
  const quoted = (text: string): string =>
    `"${text.replace(/["<>#]/g, (sign) => `#${sign.charCodeAt(0)};`)}"`;
  const nodes = resolution.map(
    ({ loaded }, index) => `b${index}[${quoted(`${loaded.name} ${loaded.version}`)}]`,
  );
  const edges = resolution.flatMap(({ loaded }, from) => {
    const references = loaded.bundle.components.flatMap(referencesOf);
    return references.flatMap(({ service }) => {
      const arrow = references.some((other) => other.service === service && other.mandatory) ? '-->' : '-.->';
      return resolution.flatMap((other, to) =>
        to !== from && provides(other.loaded, service) ? `b${from} ${arrow}|${quoted(service)}| b${to}` : [],
      );
    });
  });
  return ['flowchart LR', ...[...nodes, ...new Set(edges)].map((line) => `  ${line}`)].join('\n');
}
