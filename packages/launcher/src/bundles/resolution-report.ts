import { type LoadedBundle, referencesOf } from '@chat/runtime';
import { type Choice, provides } from './resolver.js';

type Resolution = readonly Choice<LoadedBundle>[];

/** A line for each bundle: its name, its version, and why it is there. */
export function resolutionTable(resolution: Resolution, sandbox: string | undefined): string {
  const width = Math.max(...resolution.map(({ loaded }) => loaded.name.length));
  const lines = resolution.map(({ loaded: { name, version }, reason }) => {
    const wish = name === sandbox ? 'wanted as the sandbox' : 'wanted';
    const why = reason ? `provides ${reason.service}, which ${reason.by.loaded.name} needs` : wish;
    return `${name.padEnd(width)}  ${version}  ${why}`;
  });
  return lines.join('\n');
}

/** The wiring as Mermaid: an arrow from each bundle to those whose services it uses, dotted if it can do without. */
export function resolutionGraph(resolution: Resolution): string {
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
