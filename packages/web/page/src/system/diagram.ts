import type { BundleInfo } from '@chat/api';
import { bundleView, serviceView } from './cards.js';
import { byId, html, svg } from '../dom.js';
import { type Component, innerServices, spread, type Wire, wiresOf } from './wiring.js';

const SERVICE_GAP_PX = 64;
/** With more wires than this, all are faint but those that the user points at. */
const MOST_BOLD_WIRES = 70;
/** What is provided and what is used are wired this far above and below the middle. */
const PORT_PX = 5;

/** Bundles on both sides, the services between them, and a wire for each thing that a component declares. */
export class Diagram {
  readonly #root = byId('diagram', HTMLElement);
  readonly #canvas = svg('svg', { class: 'wires', 'aria-hidden': 'true' });
  readonly #middle = html('div', { class: 'services' });
  readonly #paths = new Map<Wire, SVGElement>();
  #wires: readonly Wire[] = [];
  /** The component or service that the user points at. */
  #chosen: DOMStringMap = {};

  constructor() {
    new ResizeObserver(() => this.#draw()).observe(this.#root);
    for (const type of ['pointerover', 'focusin']) {
      this.#root.addEventListener(type, ({ target }) => this.#choose(target));
    }
    for (const type of ['pointerleave', 'focusout'])
      this.#root.addEventListener(type, () => this.#choose(null));
  }

  show(bundles: readonly BundleInfo[], components: readonly Component[]): void {
    const focused = document.activeElement instanceof HTMLElement && document.activeElement.dataset.component;
    const inner = innerServices(components);
    const wires = (this.#wires = components.flatMap(wiresOf).filter(({ service }) => !inner.has(service)));
    const cards = bundles.map((each) =>
      bundleView(
        each,
        components.filter(({ bundle }) => bundle === each.name),
        [...inner.keys()].filter((service) => inner.get(service) === each.name),
      ),
    );
    // By turns, so that a card keeps its side whatever happens to the others.
    const side = (turn: number): HTMLElement =>
      html('div', { class: 'side' }, ...cards.filter((_, index) => index % 2 === turn));
    const services = (isHosts: boolean): HTMLElement[] => {
      const names = new Set(wires.filter((wire) => wire.isHosts === isHosts).map(({ service }) => service));
      return [...names].map((name) => serviceView(name, wires));
    };
    this.#middle.replaceChildren(...services(false));
    this.#middle.style.minHeight = `${this.#middle.childElementCount * SERVICE_GAP_PX}px`;
    const host = html('p', { class: 'host' }, 'Always there, from the host: ', ...services(true));
    this.#root.replaceChildren(this.#canvas, side(0), this.#middle, side(1), host);
    if (bundles.length === 0) {
      this.#root.replaceChildren(
        html('p', { class: 'host' }, 'This channel runs without a hub, so there are no bundles.'),
      );
    }
    this.#root.classList.toggle('dense', wires.filter(({ isHosts }) => !isHosts).length > MOST_BOLD_WIRES);
    this.#draw();
    if (focused) this.#elements('component').get(focused)?.focus({ preventScroll: true });
  }

  /** Puts each service level with its components, and draws the wires. */
  #draw(): void {
    this.#paths.clear();
    this.#canvas.replaceChildren();
    if (!this.#middle.offsetParent) return;
    const origin = this.#root.getBoundingClientRect();
    const middle = this.#middle.getBoundingClientRect();
    const rows = this.#elements('component');
    const ends = this.#wires.flatMap((wire) => {
      const row = rows.get(wire.component);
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
    const services = [...this.#elements('service', this.#middle)]
      .map(([name, element]) => {
        const own = ends.filter(({ wire }) => wire.service === name);
        return { element, own, wanted: own.reduce((sum, { y }) => sum + y, 0) / own.length };
      })
      .sort((a, b) => a.wanted - b.wanted);
    const gap = Math.max(SERVICE_GAP_PX, (0.8 * middle.height) / services.length);
    const levels = spread(
      services.map(({ wanted }) => wanted - gap / 2),
      gap,
      middle.height - gap,
    );
    for (const [index, { element, own }] of services.entries()) {
      const level = (levels[index] ?? 0) + gap / 2;
      element.style.top = `${level}px`;
      for (const { wire, from, to, y } of own) {
        const port = wire.kind === 'provides' ? -PORT_PX : PORT_PX;
        const d = wirePath(wire, [from, y + port], [to, level + port]);
        this.#paths.set(wire, svg('path', { d, 'data-wire': wire.kind, class: wire.isIdle ? 'idle' : '' }));
      }
    }
    this.#canvas.append(...this.#paths.values());
    this.#trace();
  }

  #choose(target: EventTarget | null): void {
    const element = target instanceof Element ? target.closest<HTMLElement>('.component, .service') : null;
    this.#chosen = element?.dataset ?? {};
    this.#trace();
  }

  /** Brings out the wires of what is chosen, and what they lead to. */
  #trace(): void {
    const { component, service } = this.#chosen;
    const traced = this.#wires.filter((wire) => wire.component === component || wire.service === service);
    this.#root.classList.toggle('tracing', traced.length > 0);
    for (const [wire, path] of this.#paths) path.classList.toggle('traced', traced.includes(wire));
    for (const kind of ['component', 'service'] as const) {
      for (const [name, element] of this.#elements(kind)) {
        element.classList.toggle(
          'traced',
          traced.some((wire) => wire[kind] === name),
        );
      }
    }
  }

  #elements(kind: 'component' | 'service', within = this.#root): Map<string, HTMLElement> {
    const elements = Array.from(within.querySelectorAll<HTMLElement>(`.${kind}`));
    return new Map(elements.map((element) => [element.dataset[kind] ?? '', element]));
  }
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
