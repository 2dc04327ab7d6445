import type { ChatFiles } from '../attachment.js';
import type { Receipt } from '../broker.js';
import type { EndpointStore } from '../endpoint-store.js';
import type { ChatHistory } from '../journal.js';
import type { Logger } from '../logger.js';
import type { MessageDraft } from '../message.js';

/** A service that may come and go. */
interface Live<T> {
  readonly current: T | undefined;
}

/** What a channel gets from its hub. The plain function has only `submit` and `log`. */
export interface Host {
  readonly submit: (draft: MessageDraft) => Promise<Pick<Receipt, 'stored' | 'safe'>>;
  readonly log: Logger | undefined;
  readonly component?: { readonly name: string; readonly dataDir: string };
  readonly store?: Live<EndpointStore>;
  readonly history?: Live<ChatHistory>;
  readonly files?: Live<ChatFiles>;
}
