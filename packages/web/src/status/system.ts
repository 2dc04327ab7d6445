import type {
  BrokenBundle,
  BrokerStatus,
  BundleInfo,
  Bundles,
  ComponentInfo,
  Components,
  Problem,
  Status,
} from '@chat/api';

/** The whole hub as plain data. */
export interface System {
  readonly problems: readonly Problem[];
  readonly bundles: readonly BundleInfo[];
  readonly brokenBundles: readonly BrokenBundle[];
  /** `reason` is what `diag` says of one that is not active. */
  readonly components: readonly (ComponentInfo & { readonly reason: string | undefined })[];
  readonly endpoints: BrokerStatus['endpoints'];
  /** Undefined while there is no broker to ask. */
  readonly journal: BrokerStatus['journal'] | undefined;
  readonly abandoned: number;
}

export function describeSystem(host: { status: Status; bundles: Bundles; components: Components }): System {
  const { status, bundles, components } = host;
  const { problems, brokenBundles, delivery } = status.report();
  const { endpoints = [], journal, abandoned = 0 } = delivery ?? {};
  return {
    problems,
    bundles: bundles.list(),
    brokenBundles,
    components: components.list().map((each) => ({ ...each, reason: components.diagnose(each.name) })),
    endpoints,
    journal,
    abandoned,
  };
}

/** The sentences of the problems of one level. */
export function said({ problems }: System, wanted: Problem['level']): string[] {
  return problems.flatMap(({ level, text }) => (level === wanted ? text : []));
}
