import type { BundleInfo } from '@chat/api';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { classes } from '../classes.js';
import { BundleCard, ServiceCard, WORDS } from './cards.js';
import { type Geometry, measure } from './geometry.js';
import { type Component, innerServices, type Wire, wiresOf } from './wiring.js';

/** With more wires than this, all are faint but those that the user points at. */
const MOST_BOLD_WIRES = 70;
const SERVICE_GAP_PX = 32;

/** Bundles on both sides, the services between them, and a wire for each thing that a component declares. */
export function Diagram({ bundles, components }: { bundles: BundleInfo[]; components: Component[] }): VNode {
  const root = useRef<HTMLDivElement>(null);
  const [chosen, setChosen] = useState<DOMStringMap>();
  const [geometry, setGeometry] = useState<Geometry>();
  const inner = innerServices(components);
  const wires = components.flatMap(wiresOf).filter(({ service }) => !inner.has(service));
  useLayoutEffect(() => {
    const element = root.current as HTMLElement;
    // It reports once at the start, too.
    const resized = new ResizeObserver(() => setGeometry(measure(element, wires)));
    resized.observe(element);
    return () => resized.disconnect();
  }, [JSON.stringify([bundles, components])]);

  const isTraced = ({ component, service }: Wire): boolean =>
    component === chosen?.component || service === chosen?.service;
  const traced = wires.filter(isTraced);
  const choose = ({ target }: Event): void =>
    setChosen((target as Element).closest<HTMLElement>('.component, .service')?.dataset);
  const cards = bundles.map((bundle) => {
    const own = components.filter((each) => each.bundle === bundle.name);
    const inside = [...inner.keys()].filter((service) => inner.get(service) === bundle.name);
    return <BundleCard key={bundle.name} {...bundle} components={own} inner={inside} traced={traced} />;
  });
  // By turns, so that a card keeps its side whatever happens to the others.
  const side = (turn: number): VNode => <div class="side">{cards.filter((_, at) => at % 2 === turn)}</div>;
  const services = (isHosts: boolean): VNode[] =>
    [...new Set(wires.filter((wire) => !!wire.isHosts === isHosts).map(({ service }) => service))].map(
      (name) => <ServiceCard key={name} {...{ name, wires, traced }} level={geometry?.levels.get(name)} />,
    );
  const between = services(false);
  const isDense = wires.filter(({ isHosts }) => !isHosts).length > MOST_BOLD_WIRES;

  return (
    <>
      <ul class="legend" aria-hidden="true">
        {Object.entries(WORDS).map(([kind, words]) => (
          <li class="key" data-wire={kind}>
            {words}
          </li>
        ))}
      </ul>
      <div
        ref={root}
        class={classes('diagram', { dense: isDense, tracing: traced.length > 0 })}
        onPointerOver={choose}
        onFocusIn={choose}
        onPointerLeave={() => setChosen(undefined)}
        onFocusOut={() => setChosen(undefined)}
      >
        <svg class="wires" aria-hidden="true">
          {geometry?.paths.map(({ wire, d }) => (
            <path
              d={d}
              data-wire={wire.kind}
              class={classes('', { idle: wire.isIdle, traced: isTraced(wire) })}
            />
          ))}
        </svg>
        {side(0)}
        <div class="services" style={{ minHeight: `${between.length * SERVICE_GAP_PX}px` }}>
          {between}
        </div>
        {side(1)}
        <p class="host">Always there, from the host: {services(true)}</p>
      </div>
    </>
  );
}
