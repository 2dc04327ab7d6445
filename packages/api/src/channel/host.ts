import type { ChatFiles } from '../attachment.js';
import type { Receipt } from '../broker.js';
import type { EndpointStore } from '../endpoint-store.js';
import type { ChatHistory } from '../journal.js';
import type { Logger } from '../logger.js';
import type { MessageDraft } from '../message.js';
import type { Optional } from '../service.js';

/** What a channel gets from its hub. The plain function has only `submit` and `log`. */
export interface Host {
  readonly submit: (draft: MessageDraft) => Promise<Pick<Receipt, 'stored' | 'safe'>>;
  readonly log: Logger | undefined;
  readonly component?: { readonly name: string; readonly dataDir: string };
  readonly store?: Optional<EndpointStore>;
  readonly history?: Optional<ChatHistory>;
  readonly files?: Optional<ChatFiles>;
}
