import { expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { defineService } from '@chat/api';
import { bundle, Host, pass, schema, sleep } from '../test/host.fixture.js';
import { BUNDLES, isMandatory, Model, scenario, serves } from '../test/model.fixture.js';

const LIMIT_MS = 100;

/** Real components, made from random specs, that note each rule that they see broken. */
class World {
  readonly host = new Host({ activationMs: LIMIT_MS, retry: { firstMs: 10, maxMs: 10 } });
  readonly violations: string[] = [];
  /** By name, the activation that has begun and is not yet undone. */
  readonly live = new Map();
  /** By component, how its next activations go wrong. */
  readonly faults: string[][];
  readonly effects: { undone: number }[] = [];

  constructor(specs) {
    this.faults = specs.map(() => []);
    const components = specs.map((spec, index) => ({
      name: `c${index}`,
      lazy: spec.lazy,
      provides: spec.provides.map(defineService),
      needs: {
        ...spec.needs.map(({ service, cardinality, colour }) => ({
          service: defineService(service),
          cardinality,
          filter: colour && { colour },
        })),
      },
      config:
        spec.config === 'none'
          ? undefined
          : { pid: `c${index}`, schema, required: spec.config === 'required' },
      activate: (needs, context) => this.#activate(spec, this.faults[index].shift(), needs, context),
    }));
    const of = (name) => components.filter((_, index) => specs[index].bundle === name);
    void this.host.runtime.start(BUNDLES.map((name) => bundle(name, of(name))));
  }

  #check(holds: boolean, rule: string) {
    if (!holds) this.violations.push(rule);
  }

  #activate(spec, fault, needs, { name, config, defer, provide, modified }) {
    const self = {
      name,
      spec,
      n: config?.n,
      isOpen: false,
      users: 0,
      views: spec.needs.map(() => new Set()),
    };
    const effect = (undo = () => undefined) => {
      const record = { undone: 0 };
      this.effects.push(record);
      defer(() => (record.undone++, undo()));
    };
    const use = (view) => (provider) => {
      this.#check(provider.isOpen, `${name} was given ${provider.name}, which is not open`);
      this.#check(this.live.get(name) === self, `${name} was given ${provider.name} after its end`);
      provider.users++;
      view.add(provider);
      return async () => {
        if (spec.downMs) await sleep(spec.downMs);
        provider.users--;
        view.delete(provider);
      };
    };
    this.#check(!this.live.has(name), `${name} runs twice`);
    this.live.set(name, self);
    effect(() => void this.live.delete(name));
    for (const [index, { cardinality }] of spec.needs.entries()) {
      if (cardinality === '1..1') effect(use(self.views[index])(needs[index]));
      else needs[index].track(use(self.views[index]));
    }
    for (const id of spec.provides)
      provide(defineService(id), self, { colour: spec.colour, ranking: spec.ranking });
    if (spec.modified === 'declines') modified(() => false);
    if (spec.modified === 'takes') modified(({ n }) => sleep(spec.upMs).then(() => ((self.n = n), true)));

    const finish = () => {
      if (fault === 'throw') throw new Error('planned');
      self.isOpen = !fault;
      effect(() => {
        self.isOpen = false;
        this.#check(self.users === 0, `${name} closed while it was in use`);
      });
    };
    const ms = fault === 'overrun' ? LIMIT_MS + spec.upMs + 1 : spec.upMs;
    return ms ? sleep(ms).then(finish) : finish();
  }
}

/** Lets time pass until nothing is left to happen. A runtime that never rests fails here. */
async function rest() {
  await pass(0);
  for (let turn = 0; turn < 2_000 && jest.getTimerCount() > 0; turn++)
    await jest.advanceTimersToNextTimerAsync();
  expect(jest.getTimerCount()).toBe(0);
}

async function compare(world: World, model: Model) {
  await rest();
  expect(world.violations).toEqual([]);
  const states = Object.entries(world.host.states());
  const active = states.filter(([, state]) => state === 'active').map(([name]) => name);
  expect([...world.live.keys()].sort()).toEqual(active.sort());
  expect(states.filter(([, state]) => /activating|failed/.test(state))).toEqual([]);

  // An immediate component is active exactly when it is satisfied. A lazy one must be if an active one refers to
  // it, and may be if a waiting one does: filters are matched and settings checked only at activation.
  const [satisfied, willing] = [model.satisfied(), model.willing({ evenMisconfigured: true })];
  const immediate = (all) => all.filter(({ lazy }) => !lazy);
  expect(active).toEqual(expect.arrayContaining(Model.reach(immediate(satisfied), satisfied)));
  expect(satisfied.map(({ name }) => name)).toEqual(expect.arrayContaining(active));
  expect(Model.reach(immediate(willing), willing)).toEqual(expect.arrayContaining(active));

  const live = [...world.live.values()];
  for (const { name, spec, n, views } of live) {
    if (spec.config !== 'none') expect([name, n]).toEqual([name, model.settings.get(name)?.n]);
    for (const [index, need] of spec.needs.entries()) {
      const offered = live.filter((other) => serves(other.spec, need));
      const wanted = need.cardinality.endsWith('n') ? offered.length : Math.min(1, offered.length);
      expect([name, views[index].size]).toEqual([name, wanted]);
      expect([...views[index]].every((provider) => offered.includes(provider))).toBe(true);
      // A better provider may be passed over only if it could rest on this component.
      const rivals = offered.filter((other) => !isMandatory(need) || !other.spec.needs.some(isMandatory));
      const best = (all) => Math.max(-1, ...[...all].map((one) => one.spec.ranking));
      expect(best(views[index])).toBeGreaterThanOrEqual(best(rivals));
    }
  }
}

async function play({ specs, operations }) {
  jest.clearAllTimers();
  const [world, model] = [new World(specs), new Model(specs)];
  const { runtime } = world.host;
  await pass(0);
  for (const [n, operation] of operations.entries()) {
    const name = `c${operation.target % specs.length}`;
    const pid = name + operation.suffix;
    switch (operation.do) {
      case 'start':
      case 'stop':
        model.started[operation.do === 'start' ? 'add' : 'delete'](operation.bundle);
        void runtime.bundles[operation.do](operation.bundle);
        break;
      case 'enable':
      case 'disable':
        if (!(name in world.host.states())) break;
        model.disabled[operation.do === 'disable' ? 'add' : 'delete'](name);
        void runtime.components[operation.do](name);
        break;
      case 'configure':
      case 'misconfigure':
        model.settings.set(pid, operation.do === 'configure' ? { n } : { bad: true });
        runtime.configure(pid, { settings: model.settings.get(pid) });
        break;
      case 'unconfigure':
        model.settings.delete(pid);
        runtime.configure(pid, undefined);
        break;
      case 'fail':
        world.faults[operation.target % specs.length].push(operation.how);
        break;
      case 'wait':
        await pass(operation.ms);
        break;
      case 'check':
        await compare(world, model);
    }
  }
  // Some runs stop from rest, others in mid-flight.
  if (operations.length % 4 > 0) await compare(world, model);
  const stopped = jest.fn();
  void runtime.stop().then(stopped);
  await rest();
  expect(stopped).toHaveBeenCalled();
  expect([world.violations, world.live.size]).toEqual([[], 0]);
  expect(world.effects.filter(({ undone }) => undone !== 1)).toEqual([]);
  expect(world.host.warnings.filter((text) => !/planned|activation took|its settings/.test(text))).toEqual(
    [],
  );
}

test('after any operations on any wiring, the runtime agrees with the model', async () => {
  const { MODEL_SEED = 1, MODEL_RUNS = 300 } = process.env;
  await fc.assert(fc.asyncProperty(scenario, play), {
    seed: Number(MODEL_SEED),
    numRuns: Number(MODEL_RUNS),
  });
}, 600_000);
