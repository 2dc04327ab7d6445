import type { Account } from '../source/account.js';
import type { Carrier } from './carrier.js';

/** A channel of an account, with the rooms that it speaks into and those that it hears. */
export interface Channel {
  readonly name: string;
  readonly inRooms: Set<string>;
  readonly outRooms: Set<string>;
  key: string;
}

export type Markup = 'html' | 'markdown' | 'irc';

/** How the accounts of one chat protocol become settings of the hub. */
export interface Protocol {
  readonly pid: string;
  /** The hub's name for a channel, the same for all its spellings. Undefined if it is none. */
  channelName(written: string, account: Account): string | undefined;
  /** What a channel's name must be, for the report. */
  readonly channelRule: string;
  /** The key for a channel's password. */
  readonly channelKey?: string;
  /** Whether Matterbridge relayed its joins and parts. */
  readonly hasEvents?: boolean;
  /** Whether the start of a line is shown as the poster's name. */
  readonly showsName?: boolean;
  /** Whether Matterbridge's `EditDisable` worked here. */
  readonly disablesEdits?: boolean;
  /** Whether Matterbridge left the name out, whatever `RemoteNickFormat` said. */
  hidesName?(account: Account): boolean;
  /** Whether Matterbridge quoted the words that a reply here answers. */
  quotes?(account: Account): boolean;
  /** A pattern for what Matterbridge left out of the name that the hub has for a person. */
  nameSurplus?(account: Account): string | undefined;
  /** The markup that the network read in `RemoteNickFormat`. */
  markup?(account: Account): Markup | undefined;
  /** Carries the address and the login. */
  login(carrier: Carrier, channels: readonly Channel[]): void;
}

export const HOST_AND_PORT = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i;
export const TOKEN = { isSecret: true, isRequired: true, valid: /^[!-~]+$/ };

export function matching(name: string, pattern: RegExp): string | undefined {
  return pattern.test(name) ? name : undefined;
}

/** The hub never skips the check, as anybody on the way could then read the login. */
export function refuseSkippedVerification(carrier: Carrier): void {
  if (!carrier.account.isOn('SkipTLSVerify')) return;
  carrier.toDo(
    'SkipTLSVerify',
    "The hub always verifies certificates. If the server's is self-signed, name it in tlsCa. Renew one that has expired or is for another name.",
  );
}
