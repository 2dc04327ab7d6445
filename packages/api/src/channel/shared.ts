import type { Origin } from '../message.js';
import type { Connection } from './contract/connection.js';
import type { Host } from './host.js';
import type { PostponedDeletions } from './in/postponed-deletions.js';
import type { Links } from './stored/links.js';
import type { Positions } from './stored/positions.js';

/** What the endpoints of one network share, from one connection to the next. */
export interface Shared {
  /** Its `log` masks. */
  readonly host: Host;
  readonly mask: (text: string) => string;
  readonly links: Links;
  readonly positions: Positions;
  readonly memory: Connection['memory'];
  readonly postponed: PostponedDeletions;
  /** The ids of the latest messages that were deleted. */
  readonly deleted: { has(id: string): boolean; set(id: string, value: true): unknown };
  readonly origin: Pick<Origin, 'protocol' | 'network'>;
  readonly endpointId: (channel: string) => string;
  readonly patienceMs: number | undefined;
  /** Aborts when the network is closed. */
  readonly closed: AbortSignal;
}
