import type {
  ChatFiles,
  ChatHistory,
  ChatMessage,
  EndpointStore,
  HealthReporter,
  Logger,
  MemberList,
  MessageDraft,
  Optional,
  Receipt,
} from '@chat/api';
import type { JetStreamManager } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import type { NatsSettings } from './config.js';
import type { Deleted } from './deleted.js';
import type { NodeStatus, Progress } from './record-format.js';
import type { Sessions } from './sessions.js';
import type { Subjects } from './subjects.js';

/** What a link needs of the hub, or the plain app, that it runs in. A plain app has none of the optional parts. */
export interface Host {
  readonly submit: (draft: MessageDraft) => Promise<Pick<Receipt, 'safe'>>;
  readonly withholds?: (message: ChatMessage) => boolean;
  readonly log: Logger | undefined;
  /** Tells this hub from others on its machine, if `node` is not set. */
  readonly folder: string;
  /** The link waits for this, so that the store is there, and every listener to hear what the hub missed. */
  readonly ready?: Promise<void>;
  /** The hub's own data, while it has a journal. */
  readonly store?: Optional<EndpointStore>;
  readonly history?: Optional<ChatHistory>;
  readonly files?: Optional<ChatFiles>;
  /** Who is in a room in this hub's own channels. */
  readonly members?: (room: string) => Promise<readonly MemberList[]>;
  /** The endpoints that other hubs are told of. Default: the link's own. */
  readonly endpoints?: () => NodeStatus['endpoints'];
  /** The rooms in which people are told of a gap. */
  readonly rooms?: () => Promise<readonly string[]>;
}

/** What the parts of a link share. It outlasts connections. */
export interface Context {
  /** The endpoint's id. */
  readonly id: string;
  readonly node: string;
  /** New each time the link starts. */
  readonly run: string;
  readonly settings: NatsSettings;
  readonly subjects: Subjects;
  /** As of now. The checkpoints follow it as far as is safe. */
  readonly progress: Progress;
  readonly health: HealthReporter;
  readonly host: Host;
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
