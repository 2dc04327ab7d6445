import type { EndpointStore, Logger, MessageDraft, Receipt } from '@chat/api';
import type { NodeStatus } from './record-format.js';

/** What a link needs of the hub, or the plain app, that it runs in. A plain app has none of the optional parts. */
export interface Host {
  readonly submit: (draft: MessageDraft) => Promise<Pick<Receipt, 'safe'>>;
  readonly log: Logger | undefined;
  /** Tells this hub from others on its machine, if `node` is not set. */
  readonly folder: string;
  /** The link waits for this, so that the store is there, and every listener to hear what the hub missed. */
  readonly ready?: Promise<void>;
  /** The hub's own data, while it has a journal. */
  readonly store?: () => EndpointStore | undefined;
  /** The endpoints that other hubs are told of. Default: the link's own. */
  readonly endpoints?: () => Readonly<NodeStatus['endpoints']>;
  /** The rooms in which people are told of a gap. */
  readonly rooms?: () => Promise<readonly string[]>;
}
