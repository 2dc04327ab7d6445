import type { Attachment as Described, Formatted } from '@chat/api';

/** The fields of the API's messages that the page reads. A line from the server itself has no id. */
export interface Message {
  readonly id: string;
  readonly text: string;
  readonly username: string;
  readonly userid: string;
  readonly gateway: string;
  readonly account: string;
  readonly event: string;
  readonly timestamp: string;
  readonly parent_id: string;
  readonly network?: string;
  readonly replaces?: string;
  readonly deletes?: string;
  readonly reacts?: { readonly to: string };
  readonly edited?: string;
  readonly attachments?: readonly Attachment[];
  readonly formatted?: Formatted;
  readonly quote?: { readonly username: string; readonly text: string };
  readonly reactions?: readonly { readonly emoji: string; readonly names: readonly string[] }[];
  /** In the answer to a post. */
  readonly warnings?: readonly string[];
  readonly dropped?: true;
}

/** `path` is where this hub has it. */
export type Attachment = Described & { readonly path?: string };

/** Whose token the page has. */
export interface Identity {
  readonly role: string;
  readonly name: string;
  readonly account: string;
  /** Absent for all rooms. */
  readonly rooms?: readonly string[];
  readonly maxFileBytes: number;
}

/** A network that messages do not reach now, or the broker. */
export interface Outage {
  readonly name: string;
  readonly isBroker?: boolean;
  readonly waiting?: number;
  /** Absent for all rooms. */
  readonly rooms?: readonly string[];
  readonly reason?: string;
}

/** A request that failed, with words for the user. `status` is 0 if nothing answered. */
export class Failure extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }

  /** Whether the same request may succeed later. */
  get mayPass(): boolean {
    return [0, 401, 408, 429].includes(this.status) || this.status >= 500;
  }
}

/** For `catch`: gives `undefined` if the hub does not know the message, and throws all else on. */
export function ifUnknown(error: unknown): undefined {
  if (error instanceof Failure && error.code === 'UNKNOWN_MESSAGE') return undefined;
  throw error;
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
