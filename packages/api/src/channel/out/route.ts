import type { Letter } from './letter.js';

/** What an outbox and one attempt tell each other. */
export interface Progress {
  /** The attempt no longer counts, as its connection or its turn is over. It must begin no further post. */
  readonly isOver: () => boolean;
  /** A post is handed to the driver. */
  readonly posts: () => void;
  /** All its posts are with the driver, so the next message may follow. */
  readonly left: () => void;
}

/** The way out, from a channel's `up` until it is down or up anew. */
export interface Route {
  readonly isOpen: boolean;
  readonly underWay: number;
  /** The driver has a queue of its own, so at a stop it is given nothing more. */
  readonly holdsPosts: boolean;
  /** Whether a letter must wait until all before it have their outcome. */
  needsTurn(letter: Letter): boolean;
  /** Puts the waiting letters into the order in which most can be joined. The first stays first. */
  arrange?(waiting: Letter[]): Letter[];
  /** How many of the waiting letters, of which `first` is the first, go together, and how to send them. */
  plan(
    first: Letter,
    waiting: readonly Letter[],
    joins: boolean,
  ): { readonly count: number; readonly send: (progress: Progress) => Promise<void> };
  /** Tells the driver that the outbox stops. */
  windDown(): void;
  /** Why sending fails, or with undefined that it works. */
  report(trouble: string | undefined): void;
}
