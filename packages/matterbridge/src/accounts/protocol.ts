import type { Account } from '../source/account.js';
import type { Carrier } from './carrier.js';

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
  login(account: Carrier): void;
}

export const HOST_AND_PORT = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i;
export const WORD = /^(?!:)[^\s,]{1,100}$/;
export const TOKEN = { isSecret: true, isRequired: true, valid: /^[!-~]+$/ };

/** For a server that Matterbridge took with or without its scheme. */
export function webAddress(scheme: string): Parameters<Carrier['copy']>[2] {
  const change = (server: string): string =>
    /^\w+:\/\/|^[${]/.test(server) ? server : `${scheme}://${server}`;
  return { isRequired: true, valid: /^https?:\/\/[^\s@?#]+$/, change };
}

export function matching(name: string, pattern: RegExp): string | undefined {
  return pattern.test(name) ? name : undefined;
}
