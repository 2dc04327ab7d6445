import type { BrokerStatus, BundleInfo, ComponentInfo, Problem, StatusReport } from '@chat/api';
import type { Host } from '../host.js';

/** The whole hub as plain data. */
export interface System
  extends Pick<StatusReport, 'problems' | 'brokenBundles'>, Omit<BrokerStatus, 'journal'> {
  readonly bundles: readonly BundleInfo[];
  /** `reason` is what `diag` says of one that is not active. */
  readonly components: readonly (ComponentInfo & { readonly reason: string | undefined })[];
  /** Undefined while a hub has no broker to ask. */
  readonly journal: BrokerStatus['journal'] | undefined;
}

export function describeSystem({ status, bundles, components }: Host): System {
  const { problems = [], brokenBundles = [], delivery } = status?.report() ?? {};
  return {
    problems,
    bundles: bundles?.list() ?? [],
    brokenBundles,
    components: components?.list().map((each) => ({ ...each, reason: components.diagnose(each.name) })) ?? [],
    endpoints: delivery?.endpoints ?? [],
    journal: status ? delivery?.journal : { state: 'absent' },
    abandoned: delivery?.abandoned ?? 0,
  };
}

/** The sentences of the problems of one level. */
export function said({ problems }: System, wanted: Problem['level']): string[] {
  return problems.flatMap(({ level, text }) => (level === wanted ? text : []));
}
