import type { Wire } from './wiring.js';

/** What is provided and what is used are wired this far above and below the middle. */
const PORT_PX = 5;

/** How far down each service stands, and the course of each wire. */
export interface Geometry {
  readonly levels: ReadonlyMap<string, number>;
  readonly paths: readonly { readonly wire: Wire; readonly d: string }[];
}

/** Lays out the services and wires from where the browser has put the cards. A phone has no room for either. */
export function measure(root: HTMLElement, wires: readonly Wire[]): Geometry | undefined {
  const { left, top } = root.getBoundingClientRect();
  const middle = root.querySelector('.services')?.getBoundingClientRect();
  if (!middle?.height) return undefined;
  const ends = wires.flatMap((wire) => {
    const heading = root.querySelector(`[data-component="${CSS.escape(wire.component)}"] > p`);
    const [row, card] = [
      heading?.getBoundingClientRect(),
      heading?.closest('.bundle')?.getBoundingClientRect(),
    ];
    if (!row || !card || wire.isHosts) return [];
    const [from, to] = card.left < middle.left ? [card.right, middle.left] : [card.left, middle.right];
    return {
      wire,
      service: wire.service,
      from: from - left,
      to: to - left,
      y: row.top + row.height / 2 - top,
    };
  });
  const levels = spread(ends, middle.height);
  const paths = ends.map(({ wire, from, to, y }) => {
    const port = wire.kind === 'provides' ? -PORT_PX : PORT_PX;
    return { wire, d: wirePath(wire, [from, y + port], [to, (levels.get(wire.service) ?? 0) + port]) };
  });
  return { levels, paths };
}

/** Spaces the services evenly over `height`, in the order of the mean level of their wires' other ends. */
export function spread(ends: readonly { service: string; y: number }[], height: number): Map<string, number> {
  const meanOf = (name: string): number => {
    const own = ends.filter(({ service }) => service === name);
    return own.reduce((sum, { y }) => sum + y, 0) / own.length;
  };
  const names = [...new Set(ends.map(({ service }) => service))].sort((a, b) => meanOf(a) - meanOf(b));
  return new Map(names.map((name, index) => [name, ((index + 0.5) * height) / names.length]));
}

type Point = readonly [x: number, y: number];

/** A curve from provider to service, or from service to user. A solid one ends in an arrow. */
function wirePath({ kind }: Wire, component: Point, service: Point): string {
  const [[x1, y1], [x2, y2]] = kind === 'provides' ? [component, service] : [service, component];
  const step = 5 * Math.sign(x2 - x1);
  const bend = (x1 + x2) / 2;
  const curve = `M${x1} ${y1}C${bend} ${y1} ${bend} ${y2} ${x2 - 2 * step} ${y2}H${x2}`;
  return kind === 'provides' || kind === 'needs' ? `${curve}m${-step} -3.5l${step} 3.5l${-step} 3.5` : curve;
}
