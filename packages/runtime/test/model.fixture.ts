import fc from 'fast-check';

const small = (max: number) => fc.integer({ min: 0, max });
const rarely = fc.constantFrom(false, false, false, true);
const service = fc.constantFrom('A', 'B', 'C', 'D');
const colour = fc.constantFrom('red', 'blue');
const delay = fc.constantFrom(0, 0, 1, 7, 30);

export const BUNDLES = ['left', 'right'];

/** One random component. Any wiring can come up, cycles included. */
const spec = fc.record({
  bundle: fc.constantFrom(...BUNDLES),
  needs: fc.array(
    fc.record({
      service,
      cardinality: fc.constantFrom('1..1', '1..1', '0..1', '0..n', '1..n'),
      colour: fc.oneof(fc.constant(undefined), fc.constant(undefined), colour),
    }),
    { maxLength: 2 },
  ),
  provides: fc.uniqueArray(service, { maxLength: 2 }),
  colour,
  ranking: small(2),
  config: fc.constantFrom('none', 'optional', 'optional', 'required'),
  modified: fc.constantFrom('absent', 'takes', 'declines'),
  lazy: rarely,
  upMs: delay,
  downMs: delay,
});

const target = small(7);
const operation = fc.oneof(
  fc.record({ do: fc.constantFrom('start', 'start', 'stop'), bundle: fc.constantFrom(...BUNDLES) }),
  fc.record({ do: fc.constantFrom('enable', 'disable'), target }),
  fc.record({
    do: fc.constantFrom('configure', 'configure', 'configure', 'unconfigure', 'misconfigure'),
    target,
    suffix: fc.constantFrom('', '', '~x'),
  }),
  fc.record({ do: fc.constant('fail'), target, how: fc.constantFrom('throw', 'overrun') }),
  fc.record({ do: fc.constant('wait'), ms: delay }),
  fc.record({ do: fc.constant('wait'), ms: delay }),
  fc.record({ do: fc.constant('check') }),
);

export const scenario = fc.record({
  specs: fc.array(spec, { minLength: 2, maxLength: 8, size: 'max' }),
  operations: fc.array(operation, { maxLength: 40, size: 'max' }),
});

export const isMandatory = ({ cardinality }) => cardinality.startsWith('1');
export const serves = (spec, need) =>
  spec.provides.includes(need.service) && (need.colour ?? spec.colour) === spec.colour;

/** What should hold, worked out from the operations alone. It shares no code with the runtime. */
export class Model {
  readonly started = new Set(BUNDLES);
  readonly disabled = new Set<string>();
  /** By instance name, which here is also the PID. */
  readonly settings = new Map<string, { n?: number; bad?: true }>();

  constructor(private readonly specs) {}

  /** The instances that nothing of their own keeps down. */
  willing({ evenMisconfigured = false } = {}) {
    return this.specs.flatMap((spec, index) => {
      if (!this.started.has(spec.bundle) || this.disabled.has(`c${index}`)) return [];
      if (spec.config === 'none') return [{ ...spec, name: `c${index}` }];
      return [`c${index}`, `c${index}~x`].flatMap((name) => {
        const settings = this.settings.get(name);
        const isUsable = settings
          ? evenMisconfigured || !settings.bad
          : spec.config === 'optional' && !name.includes('~');
        return isUsable ? [{ ...spec, name }] : [];
      });
    });
  }

  /** Those that can be built up from nothing, one after another. */
  satisfied() {
    const found = [];
    const canJoin = (one) =>
      !found.includes(one) &&
      one.needs.filter(isMandatory).every((need) => found.some((other) => serves(other, need)));
    const willing = this.willing();
    for (let next; (next = willing.find(canJoin));) found.push(next);
    return found;
  }

  /** The names of `roots`, and of the lazy ones among `candidates` that they refer to, directly or not. */
  static reach(roots, candidates): string[] {
    const found = new Set(roots);
    for (const { needs } of found) {
      for (const other of candidates) {
        if (other.lazy && needs.some(({ service }) => other.provides.includes(service))) found.add(other);
      }
    }
    return [...found].map(({ name }) => name);
  }
}
