import { isDeepStrictEqual } from 'node:util';
import { type ChannelSettings, sharedKeys } from './keys.js';

/** What the engine reads, and a driver does not. */
const ENGINE_KEYS = [...Object.keys(sharedKeys), 'channel', 'channels', 'catchUp', 'name'];

/** Whether a connection can go on with other settings. Those of a schema without the `channelKeys` are all the driver's. */
export function keepsConnection(before: unknown, after: unknown, liveKeys: readonly string[] = []): boolean {
  const hasChannelKeys = 'channels' in Object(after);
  return isSameWithout([...(hasChannelKeys ? ENGINE_KEYS : []), ...liveKeys], before, after);
}

/** Whether a driver sees no difference in one of its channels. */
export function isSameForDriver(before: ChannelSettings, after: ChannelSettings): boolean {
  return before.direction === after.direction && isSameWithout(ENGINE_KEYS, before, after);
}

/** Whether the broker sees no difference in an endpoint. */
export function isSameForBroker(before: ChannelSettings, after: ChannelSettings): boolean {
  const keys = ['rooms', 'outRooms', 'direction', 'catchUp'] as const;
  return keys.every((key) => isDeepStrictEqual(before[key], after[key]));
}

function isSameWithout(keys: readonly string[], a: unknown, b: unknown): boolean {
  const rest = (settings: unknown): object =>
    Object.fromEntries(
      Object.entries<unknown>(Object(settings) as Record<string, unknown>).filter(
        ([key, value]) => value !== undefined && !keys.includes(key),
      ),
    );
  return isDeepStrictEqual(rest(a), rest(b));
}
