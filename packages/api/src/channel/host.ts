import type { ChatArchive } from '../archive.js';
import type { ChatFiles, FileHost } from '../attachment.js';
import type { ChatBroker, Receipt } from '../broker.js';
import type { Endpoint } from '../channel.js';
import type { EndpointStore } from '../endpoint-store.js';
import type { ChatHistory } from '../journal.js';
import type { Logger } from '../logger.js';
import type { MemberSource } from '../members.js';
import type { MessageDraft } from '../message.js';
import type { Many, Optional } from '../service.js';
import type { ChatTrace } from '../trace.js';

/** What the engine gets from its hub. The plain function has only `submit` and `log`. */
export interface Host {
  readonly submit: (draft: MessageDraft) => Promise<Pick<Receipt, 'stored' | 'safe'>>;
  readonly log: Logger | undefined;
  readonly component?: { readonly name: string; readonly dataDir: string };
  /** That of its settings, with the name of the instance. */
  readonly pid?: string;
  readonly mask?: (text: string) => string;
  /** Resolves once the journal is there, or will not come. */
  readonly ready?: Promise<void>;
  /** The result withdraws the endpoint. */
  readonly publish?: (endpoint: Endpoint) => () => Promise<void>;
  readonly broker?: Pick<ChatBroker, 'status' | 'forget'>;
  readonly store?: Optional<EndpointStore>;
  readonly history?: Optional<ChatHistory>;
  readonly files?: Optional<ChatFiles>;
  readonly archive?: Optional<ChatArchive>;
  readonly trace?: Optional<ChatTrace>;
  readonly members?: Many<MemberSource>;
  readonly fileHost?: Optional<FileHost>;
}
