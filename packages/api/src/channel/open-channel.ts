import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Channel, routeTo } from '../channel.js';
import { ChatError, describeError } from '../error.js';
import { createHealth } from '../health.js';
import { keepConnected } from '../reconnect.js';
import { SerialQueue } from '../serial-queue.js';
import { type Lasting, runConnection } from './connection.js';
import type { Connection, Driver } from './driver.js';
import type { Host } from './host.js';
import { Positions } from './in/positions.js';
import { KitEndpoint } from './kit-endpoint.js';
import { Links } from './links.js';
import { PostponedDeletions } from './postponed-deletions.js';
import { maskBySchema, maskedLog } from '../secrets.js';

const CLOSE_GRACE_MS = 1_000;

/** Makes a driver's endpoints, and keeps it connected until the result is closed. */
export function openChannel<Config>(
  driver: Driver<Config>,
  config: Config,
  given: Host,
): Channel & { readonly listChannels: () => Promise<readonly string[]> } {
  const { pid, backoff } = driver;
  const instance = given.component?.name.replace(/^[^~]*~/, '') ?? pid;
  const address = `${pid}://${driver.address(config, instance)}`;
  const mask = maskBySchema(driver.schema, config);
  const host = { ...given, log: given.log && maskedLog(given.log, mask) };
  const stop = new AbortController();
  const { signal } = stop;
  // Each download listens to it.
  setMaxListeners(0, signal);

  // With the component's name, because two instances on one network read on their own.
  const scope = `${address} ${instance}`;
  const endpoints = new Map<string, KitEndpoint>();
  const lasting: Lasting = {
    host,
    mask,
    endpoints,
    closed: signal,
    intake: new SerialQueue(),
    postponed: new PostponedDeletions(address, host),
    links: new Links(host.store),
    positions: new Positions(() => host.store?.current, scope),
    memory: createMemory(host, `${scope} memory`),
    origin: { protocol: pid, network: instance },
    endpointId: (channel) => `${address}/${channel}`,
  };
  for (const settings of driver.channels(config))
    endpoints.set(settings.name, new KitEndpoint(settings, lasting));

  const health = createHealth(host.log);
  health.watch(({ state, reason = '' }) => {
    if (state === 'down') for (const endpoint of endpoints.values()) endpoint.health.set(state, mask(reason));
  });
  host.store?.track(() => {
    lasting.postponed.resume();
    lasting.onJournal?.();
  });
  const running =
    endpoints.size > 0 &&
    keepConnected(
      { name: driver.describe?.(config) ?? address, signal, health, log: host.log, backoff },
      (up) => {
        health.set('connecting');
        const connected = (): void => (health.current.state === 'up' ? undefined : up());
        return runConnection((connection) => driver.connect(config, connection), lasting, connected);
      },
    );
  if (!running) host.log?.warn(`${address} relays nothing, as "channel" names none of its channels.`);

  const published = [...endpoints.values()].map(({ endpoint }) => endpoint);
  return {
    endpoints: published,
    listener: routeTo(() => published),
    async close() {
      const graceOver = sleep(CLOSE_GRACE_MS, undefined, { ref: false });
      await Promise.all([...endpoints.values()].map(({ outbox }) => outbox.close(graceOver)));
      await Promise.race([lasting.intake.run(() => undefined), graceOver]);
      stop.abort();
      await running;
      await Promise.race([
        lasting.intake.run(() => lasting.positions.saved),
        sleep(100, undefined, { ref: false }),
      ]);
      lasting.postponed.close();
    },
    async listChannels() {
      try {
        return (await driver.listChannels?.(config, { memory: lasting.memory, signal })) ?? [];
      } catch (error) {
        throw new ChatError('CHANNELS_UNKNOWN', `Cannot list the channels: ${mask(describeError(error))}`);
      }
    },
  };
}

/** Values that should outlast a restart. The journal keeps them if it can; they hold for this run in any case. */
function createMemory({ store }: Host, scope: string): Connection['memory'] {
  const unsaved = new Map<string, string | undefined>();
  return {
    get: async (key) => (unsaved.has(key) ? unsaved.get(key) : store?.current?.get(scope, key)),
    async set(key, value) {
      unsaved.set(key, value);
      await store?.current?.set(scope, key, value).then(
        () => unsaved.get(key) === value && unsaved.delete(key),
        () => undefined,
      );
    },
  };
}
