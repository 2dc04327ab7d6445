import type {
  ChatFiles,
  ChatHistory,
  EndpointStore,
  FileHost,
  Logger,
  MessageDraft,
  Receipt,
} from '@chat/api';

/** A service that may come and go. */
interface Live<T> {
  readonly current: T | undefined;
}

/** What a network gets from its hub. `connectIrc` has only `submit` and `log`. */
export interface IrcHost {
  readonly submit: (draft: MessageDraft) => Promise<Pick<Receipt, 'safe'>>;
  readonly log: Logger | undefined;
  /** The `~NAME` of the configuration. */
  readonly instance?: string | undefined;
  /** Resolves once `store` is there, or is not to be expected. */
  readonly ready?: Promise<void> | undefined;
  readonly store?: Live<EndpointStore>;
  readonly history?: Live<ChatHistory>;
  readonly files?: Live<ChatFiles>;
  readonly fileHost?: Live<FileHost>;
}
