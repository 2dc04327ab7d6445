/** What the part of the page's address after `#` says: a room, with a message in it or a search, or the System view. */
export interface Address {
  readonly room?: string;
  readonly at?: string;
  readonly search?: string;
  readonly system?: string;
}

/** Where a list was scrolled to: its topmost message in sight, and how far down that stood. The browser's history keeps it. */
export interface Bookmark {
  readonly id: string;
  readonly offset: number;
}

export function addressOf(hash: string): Address {
  return Object.fromEntries(new URLSearchParams(hash.slice(1)));
}

export function linkTo(address: Address): string {
  const given = (Object.entries(address) as [string, string][]).filter(([, value]) => value);
  return `#${new URLSearchParams(given).toString()}`;
}
