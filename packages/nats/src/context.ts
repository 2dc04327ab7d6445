import { createHash, randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { createHealth, type HealthReporter } from '@chat/api';
import type { JetStreamManager } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import { Deleted } from './deleting/deleted.js';
import type { Host } from './host.js';
import { Sessions } from './jetstream/sessions.js';
import { Losses } from './losses.js';
import type { Progress } from './progress/format.js';
import { Subjects } from './subjects.js';

/** What the parts of a link share. It outlasts connections. */
export interface Context extends Host {
  /** The endpoint's id. */
  readonly id: string;
  readonly node: string;
  /** New each time the link starts. */
  readonly run: string;
  readonly subjects: Subjects;
  /** As of now. The checkpoints follow it as far as is safe. */
  readonly progress: Progress;
  readonly health: HealthReporter;
  readonly losses: Losses;
  readonly deleted: Deleted;
  readonly sessions: Sessions<Session>;
  readonly stop: AbortSignal;
}

/** The context while one connection lasts. Its signal aborts when that is over. */
export interface Session extends Context {
  readonly connection: NatsConnection;
  readonly manager: JetStreamManager;
  readonly signal: AbortSignal;
}

export function createContext(host: Host, stop: AbortSignal): Context {
  const { stream, node = defaultNode(host.hub?.dataDir ?? process.cwd()) } = host.settings;
  // The stream is the destination, whichever of its servers leads there.
  const endpoint = { ...host, id: `nats:${stream}`, health: createHealth(host.log) };
  return {
    ...endpoint,
    node,
    run: randomUUID(),
    subjects: new Subjects(stream),
    progress: { created: '', positions: {}, trail: [], published: 0, invalid: 0, missed: 0 },
    losses: new Losses(endpoint),
    deleted: new Deleted(),
    sessions: new Sessions(stop),
    stop,
  };
}

/** Two hubs cannot share a data folder, so this is unique, and it stays the same while neither changes. */
function defaultNode(folder: string): string {
  const host = hostname().replace(/[^\w-]/g, '-');
  return `${host.slice(0, 50)}-${createHash('sha256').update(folder).digest('hex').slice(0, 6)}`;
}
