import { setTimeout as sleep } from 'node:timers/promises';
import {
  type ComponentContext,
  Components,
  Configuration,
  describeError,
  Hub,
  type Injected,
  type Settings,
} from '@chat/api';

/** A stand-in that is running. */
export interface RunningStandIn {
  /** What the real bundle needs to reach it. */
  readonly settings: Settings;
  /** One short line for the user: where it is, and how to configure the real thing. */
  readonly announcement: string;
  readonly stop?: () => Promise<void>;
}

/** Something that takes the place of a PID's far side. */
export interface StandIn {
  readonly pid: string;
  /** As in "the … has stopped": `stand-in IRC server`. */
  readonly title: string;
  start(): Promise<RunningStandIn>;
}

/** The `needs` of a component that calls `keepStandIn`. */
export const standInNeeds = { configuration: Configuration, components: Components, hub: Hub };

const GOODBYE = { polls: 100, pollMs: 10 };

/**
 * Runs a stand-in exactly while a bundle declares its PID and the user has not configured that. Await it in
 * `activate`, so that the hub is not ready before the first start is over.
 */
export async function keepStandIn(
  { configuration, components, hub }: Injected<typeof standInNeeds>,
  { log, defer }: Pick<ComponentContext, 'log' | 'defer'>,
  standIn: StandIn,
): Promise<void> {
  const { pid, title } = standIn;
  let stop: (() => Promise<void>) | undefined;
  let isActive = true;

  const reconcile = async (): Promise<void> => {
    const isWanted = isActive && configuration.pids().includes(pid) && !configuration.isConfigured(pid);
    if (isWanted && !stop) {
      const running = await standIn.start();
      const withdraw = configuration.supply(pid, running.settings);
      stop = async () => {
        withdraw();
        await goodbyeOf(pid, components);
        await running.stop?.();
      };
      hub.announce(`Sandbox: ${running.announcement}`);
    } else if (!isWanted && stop) {
      const stopping = stop();
      stop = undefined;
      await stopping;
      if (isActive && configuration.isConfigured(pid)) {
        hub.announce(`Sandbox: ${pid} is configured now, so the ${title} is gone.`);
      }
    }
  };

  // One change at a time. A failure of the first fails the activation, which the runtime tries again.
  const first = reconcile();
  let latest = first.catch(() => undefined);
  const review = (): Promise<void> =>
    (latest = latest
      .then(reconcile)
      .catch((error: unknown) => log.warn(`The ${title} failed: ${describeError(error)}`)));
  const unwatch = configuration.watch(() => void review());
  defer(() => {
    isActive = false;
    unwatch();
    return review();
  });
  await first;
}

/** Gives the real bundle a second to hang up first, or it would warn of a lost connection. */
async function goodbyeOf(pid: string, components: Components): Promise<void> {
  for (let poll = 0; poll < GOODBYE.polls; poll++) {
    await sleep(GOODBYE.pollMs);
    if (!components.list().some((each) => each.pid === pid && each.state === 'deactivating')) return;
  }
}
