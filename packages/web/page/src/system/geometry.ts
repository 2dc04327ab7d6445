import { spread, type Wire } from './wiring.js';

export const SERVICE_GAP_PX = 32;
/** What is provided and what is used are wired this far above and below the middle. */
const PORT_PX = 5;

/** How far down each service stands, and the course of each wire. */
export interface Geometry {
  readonly levels: ReadonlyMap<string, number>;
  readonly paths: readonly { readonly wire: Wire; readonly d: string }[];
}

/** Puts each service level with its components, from where the browser has put their cards. */
export function measure(root: HTMLElement, wires: readonly Wire[]): Geometry | undefined {
  const origin = root.getBoundingClientRect();
  const middle = root.querySelector('.services')?.getBoundingClientRect();
  if (!middle?.height) return undefined;
  const ends = wires.flatMap((wire) => {
    const row = root.querySelector(`[data-component="${CSS.escape(wire.component)}"]`);
    const heading = row?.firstElementChild?.getBoundingClientRect();
    const card = row?.closest('.bundle')?.getBoundingClientRect();
    if (!heading || !card || wire.isHosts) return [];
    const [from, to] = card.left < middle.left ? [card.right, middle.left] : [card.left, middle.right];
    return {
      wire,
      from: from - origin.left,
      to: to - origin.left,
      y: heading.top + heading.height / 2 - origin.top,
    };
  });
  const services = [...new Set(ends.map(({ wire }) => wire.service))]
    .map((name) => {
      const own = ends.filter(({ wire }) => wire.service === name);
      return { name, wanted: own.reduce((sum, { y }) => sum + y, 0) / own.length };
    })
    .sort((a, b) => a.wanted - b.wanted);
  const gap = Math.max(SERVICE_GAP_PX, (0.8 * middle.height) / services.length);
  const tops = spread(
    services.map(({ wanted }) => wanted - gap / 2),
    gap,
    middle.height - gap,
  );
  const levels = new Map(services.map(({ name }, index) => [name, (tops[index] ?? 0) + gap / 2]));
  const paths = ends.map(({ wire, from, to, y }) => {
    const port = wire.kind === 'provides' ? -PORT_PX : PORT_PX;
    return { wire, d: wirePath(wire, [from, y + port], [to, (levels.get(wire.service) ?? 0) + port]) };
  });
  return { levels, paths };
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
