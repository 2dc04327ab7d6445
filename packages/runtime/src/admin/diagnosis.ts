import type { ComponentState } from '@chat/api';
import type { Instance } from '../lifecycle/instance.js';
import type { InstanceIndex } from '../scheduling/instance-index.js';
import type { DeclaredReference } from '../services/reference.js';
import type { LoadedBundle } from './installed-bundles.js';

/** What a diagnosis can draw on. */
export interface Evidence {
  readonly index: InstanceIndex;
  readonly stopped: readonly LoadedBundle[];
  /** Where the user would write a PID's settings. */
  readonly configFile: (pid: string) => string;
}

/** A longer chain is told by its first links and its end. */
const LINKS_TOLD = 8;

/** Follows what an instance waits for to the root cause, and says what to do about that. */
export function diagnose(instance: Instance, evidence: Evidence): string | undefined {
  if (instance.state === 'active') return undefined;
  if (instance.state !== 'waiting') return `${instance.name} ${ownCause(instance, evidence)}`;
  const chains = blockers(instance, evidence).map((reference) => follow(instance, reference, evidence));
  return `${instance.name} waits for ${chains.join('; and for ') || 'its turn'}`;
}

function follow(start: Instance, first: DeclaredReference, evidence: Evidence): string {
  const links: string[] = [];
  const seen = new Set([start]);
  const end = (text: string): string =>
    [...links.slice(0, LINKS_TOLD), links.length > LINKS_TOLD ? '… ' : '', text].join('');

  for (let reference = first; ;) {
    const wanted = reference.service + (reference.filter ? ` with ${JSON.stringify(reference.filter)}` : '');
    const provider = likeliestProvider(reference.service, seen, evidence);
    const stopped = stoppedProvider(reference.service, evidence);
    if (stopped && (!provider || provider.state === 'active' || seen.has(provider)))
      return end(`${wanted}, which ${stopped}`);
    if (!provider) return end(`${wanted}, which no installed bundle provides: install one that does`);
    if (seen.has(provider)) {
      const chain = [...seen];
      const cycle = [...chain.slice(chain.indexOf(provider)), provider].map(({ name }) => name).join(' → ');
      const advice = `That is a cycle (${cycle}): make one reference optional`;
      return end(`${wanted}, which ${provider.name} provides. ${advice}`);
    }
    const [next] = provider.state === 'waiting' ? blockers(provider, evidence) : [];
    if (!next) return end(`${wanted}, which ${provider.name} ${providerCause(provider, evidence)}`);
    links.push(`${wanted}, which ${provider.name} provides once it has `);
    seen.add(provider);
    reference = next;
  }
}

/** The missing references, without those that a lazy component would serve as soon as the others were there. */
function blockers(instance: Instance, { index }: Evidence): DeclaredReference[] {
  return instance
    .missing()
    .filter(({ service }) => ![...index.that('provide', service)].some(({ dormant }) => dormant === 'idle'));
}

/** One that the user has set up says most about the cause; one that runs, or that closes a cycle, least. */
function likeliestProvider(service: string, seen: Set<Instance>, { index }: Evidence): Instance | undefined {
  const providers = [...index.that('provide', service)];
  const unseen = providers.filter((provider) => !seen.has(provider));
  const inactive = unseen.filter(({ state }) => state !== 'active');
  return inactive.find(({ state }) => state !== 'unconfigured') ?? inactive[0] ?? unseen[0] ?? providers[0];
}

function stoppedProvider(service: string, { stopped }: Evidence): string | undefined {
  for (const { name, bundle } of stopped) {
    const component = bundle.components.find(({ provides }) => provides?.some(({ id }) => id === service));
    if (component) return `${component.name} provides once its bundle runs: start ${name}`;
  }
  return undefined;
}

function providerCause(provider: Instance, evidence: Evidence): string {
  if (provider.state === 'active') return 'declares, but it has published none that matches';
  if (provider.state !== 'unconfigured') return `provides, but it ${ownCause(provider, evidence)}`;
  return `provides once it has a configuration: create ${evidence.configFile(provider.pid ?? '')}`;
}

function ownCause(instance: Instance, { configFile }: Evidence): string {
  const { state, name, pid = '', problem = '', provides } = instance;
  const causes: Partial<Record<ComponentState, string>> = {
    disabled: `is disabled: scr:enable ${name}`,
    unconfigured: `has no configuration: create ${configFile(pid)}`,
    misconfigured: `has invalid settings: ${problem}`,
    failed: `failed to start and will be tried again: ${problem}`,
    idle: `is lazy, and nothing needs ${provides.join(' or ') || 'it'} now`,
  };
  return causes[state] ?? `is ${state}`;
}
