import { setTimeout as sleep } from 'node:timers/promises';
import {
  type ComponentContext,
  Components,
  Configuration,
  describeError,
  Hub,
  type Injected,
  SerialQueue,
  type Settings,
  type Undo,
} from '@chat/api';

/** Something that takes the place of a PID's far side. */
interface StandIn {
  readonly pid: string;
  /** As in "the … has stopped": `stand-in IRC server`. */
  readonly title: string;
  /** Gives what the real bundle needs to reach it, and one line for the user: where it is, and how to configure the real thing. */
  readonly start: () => Promise<{ settings: Settings; announcement: string; stop: Undo }>;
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
  { log, signal, defer }: Pick<ComponentContext, 'log' | 'signal' | 'defer'>,
  { pid, title, start }: StandIn,
): Promise<void> {
  let running: { withdraw: Undo; stop: Undo } | undefined;

  const reconcile = async (): Promise<void> => {
    const isWanted =
      !signal.aborted && configuration.pids().includes(pid) && !configuration.isConfigured(pid);
    if (isWanted && !running) {
      const { settings, announcement, stop } = await start();
      running = { withdraw: configuration.supply(pid, settings), stop };
      hub.announce(`Sandbox: ${announcement}`);
    } else if (!isWanted && running) {
      const { withdraw, stop } = running;
      running = undefined;
      withdraw();
      await goodbyeOf(pid, components);
      await stop();
      if (!signal.aborted && configuration.isConfigured(pid))
        hub.announce(`Sandbox: ${pid} is configured now, so the ${title} is gone.`);
    }
  };

  const changes = new SerialQueue();
  const review = (): Promise<void> =>
    changes
      .run(reconcile)
      .catch((error: unknown) => log.warn(`The ${title} failed: ${describeError(error)}`));
  defer(review);
  defer(configuration.watch(() => void review()));
  // A failure of the first start fails the activation, which the runtime tries again.
  await changes.run(reconcile);
}

/** Gives the real bundle a second to hang up first, or it would warn of a lost connection. */
async function goodbyeOf(pid: string, components: Components): Promise<void> {
  for (let poll = 0; poll < GOODBYE.polls; poll++) {
    await sleep(GOODBYE.pollMs);
    if (!components.list().some((each) => each.pid === pid && each.state === 'deactivating')) return;
  }
}
