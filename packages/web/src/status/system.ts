import type {
  BrokerStatus,
  BundleInfo,
  Bundles,
  ChatBroker,
  ComponentInfo,
  Components,
  Hub,
} from '@chat/api';

/** The whole hub as plain data. */
export interface System {
  readonly bundles: readonly BundleInfo[];
  /** Those whose latest code is not in use. */
  readonly brokenBundles: readonly { readonly name: string; readonly problem: string }[];
  /** `reason` is what `diag` says of one that is not active. */
  readonly components: readonly (ComponentInfo & { readonly reason: string | undefined })[];
  readonly endpoints: BrokerStatus['endpoints'];
  /** Undefined while there is no broker to ask. */
  readonly journal: BrokerStatus['journal'] | undefined;
  readonly abandoned?: number | undefined;
}

export function describeSystem(
  { hub, bundles, components }: { hub: Hub; bundles: Bundles; components: Components },
  broker?: ChatBroker,
): System {
  const status = broker?.status();
  return {
    bundles: bundles.list(),
    brokenBundles: hub.brokenBundles(),
    components: components.list().map((each) => ({ ...each, reason: components.diagnose(each.name) })),
    endpoints: status?.endpoints ?? [],
    journal: status?.journal,
    abandoned: status?.abandoned === 0 ? undefined : status?.abandoned,
  };
}

/** What keeps the hub from doing all that it is configured to do. An endpoint that is away is not configured. */
export function problemsOf({ brokenBundles, components, endpoints, journal }: System): string[] {
  return [
    ...(journal ? [] : ['the broker is not running']),
    ...(journal?.state === 'failing' ? [withReason('the journal is failing', journal.reason)] : []),
    ...brokenBundles.map(({ name, problem }) => `the bundle ${name} is broken: ${problem}`),
    ...components
      .filter(({ state }) => state === 'failed' || state === 'misconfigured')
      .map(({ name, state, reason }) => reason ?? `${name} is ${state}`),
    ...endpoints
      .filter(({ state }) => state === 'down' || state === 'connecting')
      .map(({ id, state, reason }) => withReason(`${id} is ${state}`, reason)),
  ];
}

function withReason(text: string, reason: string | undefined): string {
  return reason === undefined ? text : `${text}: ${reason}`;
}
