import { afterEach, beforeEach, expect, jest } from '@jest/globals';
import { type Component, defineService, type Logger } from '@chat/api';
import { type LoadedBundle, Runtime, type RuntimeOptions } from '../src/index.js';

type Properties = { colour?: string; tags?: readonly string[] };
export const A = defineService<string, Properties>('A');
export const B = defineService<string, Properties>('B');
export const C = defineService<string, Properties>('C');

/** Takes any settings but those with a `bad` key. */
export const schema = {
  '~standard': {
    validate: (value) =>
      'bad' in value ? { issues: [{ path: ['bad'], message: 'is not allowed' }] } : { value },
  },
};

export const sleep = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));
export const never = () => new Promise<never>(() => undefined);
export const pass = (ms: number) => jest.advanceTimersByTimeAsync(ms);

export const bundle = (name: string, components: Component[], version = '1.0.0'): LoadedBundle => ({
  name,
  version,
  bundle: { components },
});

/** A runtime with a log, a record of events, and a shelf of code to install from. */
export class Host {
  readonly events: string[] = [];
  readonly warnings: string[] = [];
  readonly shelf = new Map<string, LoadedBundle>();
  readonly runtime: Runtime;

  constructor(options: Partial<RuntimeOptions> = {}) {
    const load = async (name: string) => {
      const found = this.shelf.get(name);
      if (!found) throw new Error(`Cannot load ${name}.`);
      return found;
    };
    const logger = (source: string): Logger => {
      const warn = (text: string) => void this.warnings.push(`${source}: ${text}`);
      return { error: warn, warn, info() {}, debug() {} };
    };
    const source = { load, reload: ({ name }) => load(name), async prepare() {} };
    this.runtime = new Runtime({ logger, source, ...options });
  }

  /** A component that provides its own name as each of `provides`, and records `+name` and `-name`. */
  part(name: string, { properties, upMs = 0, downMs = 0, activate, ...declared }: Part = {}): Component {
    return {
      name,
      ...declared,
      activate: async (needs, context) => {
        if (upMs) await sleep(upMs);
        await activate?.(needs, context);
        this.events.push(`+${context.name}`);
        context.defer(async () => {
          if (downMs) await sleep(downMs);
          this.events.push(`-${context.name}`);
        });
        for (const service of declared.provides ?? []) context.provide(service, context.name, properties);
      },
    };
  }

  /** Starts the parts as the bundle `app`, and lets `ms` pass. */
  async start(parts: Record<string, Part>, ms = 0): Promise<void> {
    const components = Object.entries(parts).map(([name, part]) => this.part(name, part));
    void this.runtime.start([bundle('app', components)]);
    await pass(ms);
  }

  async configure(pid: string, settings: Record<string, unknown> | undefined, ms = 0): Promise<void> {
    this.runtime.configure(pid, settings && { settings });
    await pass(ms);
  }

  async switch(name: string, on: boolean, ms = 0): Promise<void> {
    void this.runtime.components[on ? 'enable' : 'disable'](name);
    await pass(ms);
  }

  states(): Record<string, string> {
    return Object.fromEntries(this.runtime.components.list().map(({ name, state }) => [name, state]));
  }

  /** The events since the last call, on one line. */
  took(): string {
    return this.events.splice(0).join(' ');
  }
}

type Part = Partial<Component> & { properties?: object; upMs?: number; downMs?: number };

export let host: Host;

// Time is fake in every test, and every test ends with the proof that a stop leaves no timer.
beforeEach(() => {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] });
  host = new Host();
});
afterEach(async () => {
  let isStopped = false;
  void host.runtime.stop().then(() => (isStopped = true));
  await pass(0);
  for (let turn = 0; turn < 100 && !isStopped; turn++) await jest.advanceTimersToNextTimerAsync();
  const left = jest.getTimerCount();
  jest.useRealTimers();
  expect({ isStopped, left }).toEqual({ isStopped: true, left: 0 });
});
