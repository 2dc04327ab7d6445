import { Bundles, type ComponentInfo, Components } from './admin.js';
import { type BrokerStatus, ChatBroker, type EndpointStatus } from './broker.js';
import { Configuration } from './configuration.js';
import { describeError } from './error.js';
import { type BrokenBundle, Hub } from './hub.js';
import { ChatJournal } from './journal.js';
import { type Problem, ProblemSource, type Status } from './problems.js';
import type { Service } from './service.js';

/** For hosts: makes the `Status` from the services that `lookup` finds. */
export function createStatus(lookup: <T>(service: Service<T>) => T[]): Status {
  return {
    report() {
      const [hub] = lookup(Hub);
      const mask = (text: string): string => hub?.mask(text) ?? text;
      const [components] = lookup(Components);
      const [configuration] = lookup(Configuration);
      const all = components?.list() ?? [];
      const unused = unusedAmong(all, (pid) => configuration?.isConfigured(pid) ?? false);
      const delivery = lookup(ChatBroker)[0]?.status();
      const { journal, endpoints = [] } = delivery ?? {};
      const broken = hub?.brokenBundles() ?? [];
      const stopped = lookup(Bundles).flatMap((each) =>
        each.list().filter(({ state }) => state === 'stopped'),
      );
      const problems = [
        ...(journal?.state === 'failing' ? [notStoring('journal', journal.reason)] : []),
        ...['down', 'connecting', 'away'].flatMap((wanted) =>
          endpoints.filter(({ state }) => state === wanted).map(outage),
        ),
        ...lookup(ProblemSource).flatMap(ask),
        ...broken.map(brokenBundle),
        ...stopped.map(({ name }) => fault(name, `${name} is stopped: start ${name}`)),
        ...all.flatMap(({ name, provides }) => {
          const diagnosis = unused.includes(name) ? undefined : components?.diagnose(name);
          if (diagnosis === undefined) return [];
          return provides.includes(ChatJournal.id) ? notStoring(name, diagnosis) : fault(name, diagnosis);
        }),
        ...(configuration ? refusedEdits(configuration, all) : []),
      ];
      return {
        problems: problems
          .sort((a, b) => Number(a.level === 'hint') - Number(b.level === 'hint'))
          .map((each) => ({ ...each, text: mask(each.text) })),
        delivery: delivery && masked(delivery, mask),
        brokenBundles: broken.map(({ name, problem }) => ({ name, problem: mask(problem) })),
        unused,
      };
    },
  };
}

function fault(subject: string, text: string): Problem {
  return { subject, text, level: 'fault' };
}

function notStoring(subject: string, reason = 'the journal is failing'): Problem {
  // The journal's own errors begin with these words too.
  const cause = reason.replace('messages are not being stored, because ', '');
  return fault(subject, `Messages are not being stored: ${cause}`);
}

/** An endpoint that is away is no longer configured, or else its bundle or component is a fault of its own. */
function outage({ id, state, reason, waiting }: EndpointStatus): Problem {
  if (state !== 'away') return fault(id, `${id} is ${state}${reason ? `: ${reason}` : ''}`);
  const move = waiting > 0 ? ` If another has its place, "move ${id} NEW" hands them over.` : '';
  const text = `${id} is away, and its messages wait.${move} If it is gone for good: forget ${id}`;
  return { subject: id, text, level: 'hint' };
}

function brokenBundle({ name, problem }: BrokenBundle): Problem {
  return fault(name, problem.includes(name) ? problem : `${name}: ${problem}`);
}

/** One broken bundle must not hide what the others have to say. */
function ask(source: ProblemSource): readonly Problem[] {
  try {
    return [...source.problems()];
  } catch (error) {
    return [fault(ProblemSource.id, `A bundle could not say what is wrong with it: ${describeError(error)}`)];
  }
}

/** Not those that keep a component from running, as its diagnosis has them. */
function refusedEdits(configuration: Configuration, all: readonly ComponentInfo[]): Problem[] {
  const told = all.flatMap(({ pid, state }) => (state === 'misconfigured' ? [pid] : []));
  return configuration.list().flatMap(({ pid, problem }) => {
    if (problem === undefined || told.includes(pid)) return [];
    return fault(pid, `The latest edit of ${pid} is not in use: ${problem}`);
  });
}

/** The components that are idle or have no settings, and those of their bundles that only wait for the latter. */
function unusedAmong(all: readonly ComponentInfo[], isConfigured: (pid: string) => boolean): string[] {
  const unused = new Set(all.filter(({ state }) => state === 'unconfigured' || state === 'idle'));
  const dependsOnUnused = ({ bundle, references }: ComponentInfo): boolean =>
    references.some(({ service, cardinality }) => {
      if (!cardinality.startsWith('1')) return false;
      const providers = all.filter(({ provides }) => provides.includes(service));
      const isUnused = (each: ComponentInfo): boolean =>
        unused.has(each) && each.state !== 'idle' && each.bundle === bundle;
      return providers.length > 0 && providers.every(isUnused);
    });
  const waiting = all.filter(({ state, pid = '' }) => state === 'waiting' && !isConfigured(pid));
  for (let known = 0; known < unused.size;) {
    known = unused.size;
    for (const component of waiting.filter(dependsOnUnused)) unused.add(component);
  }
  return [...unused].map(({ name }) => name);
}

function masked(status: BrokerStatus, mask: Hub['mask']): BrokerStatus {
  const { journal, endpoints } = status;
  return {
    ...status,
    journal: journal.reason === undefined ? journal : { ...journal, reason: mask(journal.reason) },
    endpoints: endpoints.map((each) => ({
      ...each,
      reason: each.reason && mask(each.reason),
      lastRefusal: each.lastRefusal && mask(each.lastRefusal),
    })),
  };
}
