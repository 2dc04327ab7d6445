/** A person's names besides the one that their network shows. The setting `names` chooses among them. */
export interface OtherNames {
  /** Their login name. */
  readonly handle?: string | undefined;
  /** A name of their choice that stands in for their full one, such as a server's nickname. */
  readonly nickname?: string | undefined;
  readonly fullName?: string | undefined;
}

export const NAME_CHOICES = ['display', 'handle', 'nickname', 'full'] as const;
export type NameChoice = (typeof NAME_CHOICES)[number];

/** The name that is relayed. The engine chooses a speaker's, and a driver those that it writes into a text. */
export function chosenName(choice: NameChoice | undefined, shown: string, other: OtherNames): string {
  const { handle, nickname, fullName } = other;
  const wanted = { display: [], handle: [handle, nickname], nickname: [nickname, handle], full: [fullName] };
  return wanted[choice ?? 'display'].find(Boolean) ?? shown;
}
