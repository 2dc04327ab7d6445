import { defineService, type EndpointHealth } from '@chat/api';

/** The Bricklets that this channel can use. */
export type Model = 'LCD 20x4' | 'LCD 128x64' | 'Motion Detector' | 'Motion Detector 2.0';

/** A Bricklet, until it restarts, leaves or fails. When it returns it is another `Device`, to be set up anew. */
export interface Device {
  readonly uid: string;
  readonly model: Model;
  /** Calls a function of the vendor's API, and resolves once the Bricklet has confirmed it. */
  call(method: string, ...args: unknown[]): Promise<void>;
  /** Takes one of the vendor's callbacks until the result is called. There is one handler for each id. */
  on(callback: number, handler: (...args: number[]) => void): () => void;
}

/** The connection to a Brick Daemon. It is there also while the daemon is not. */
export interface TinkerConnection {
  /** Such as `Brick Daemon localhost:4223`. */
  readonly name: string;
  /** `up` once the devices have had time to announce themselves. */
  readonly health: EndpointHealth;
  /** Those that answer now, in the order in which they were first found. */
  readonly devices: readonly Device[];
  /** Calls `changed` after `health` or `devices` change, until the result is called. */
  watch(changed: () => void): () => void;
}

export const TinkerConnection = defineService<TinkerConnection>('TinkerConnection');
