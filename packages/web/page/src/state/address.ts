import { queryOf } from '../hub/api.js';

/** What the part of the page's address after `#` says: a room, with a message in it or a search, or the System view. */
export type Address = Partial<Record<'room' | 'at' | 'search' | 'system', string>>;

/** Where a list was scrolled to: its topmost message in sight, and how far down that stood. The browser's history keeps it. */
export interface Bookmark {
  readonly id: string;
  readonly offset: number;
}

export function addressOf(hash: string): Address {
  return Object.fromEntries(new URLSearchParams(hash.slice(1)));
}

export function linkTo(address: Address): string {
  return `#${queryOf(address)}`;
}
