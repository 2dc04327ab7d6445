import { SerialQueue } from '@chat/api';
import type { Stay } from '@chat/api/channel';
import { emojiNamed } from '@chat/api/markup';
import type { Message, ReactionEvent } from './wire.js';
import type { Workspace } from './workspace.js';

/** Of a longer history, older messages came during the gap, and so have no reactions to lose. */
const MOST_COMPARED = 100;

/** Brings in the reactions of one channel. They have a queue of their own, so that talk does not wait for their names. */
export class ReactionReader {
  readonly #queue = new SerialQueue();

  constructor(
    private readonly stay: Stay,
    private readonly workspace: Workspace,
  ) {}

  hear({ type, user: author, reaction, item }: ReactionEvent): Promise<void> {
    const { directory, self } = this.workspace;
    const change = {
      to: item.ts ?? '',
      [type === 'reaction_added' ? 'added' : 'removed']: [emojiOf(reaction)],
    };
    return this.#queue.run(async () => {
      if (self.includes(author) || !this.stay.settings.reactions) return;
      const { name: sender, ...other } = await directory.lookUp(author);
      await this.stay.receiveReaction({ ...change, ...other, author, sender });
    });
  }

  /** Takes the reactions that messages have now, for the time in which no events came. */
  catchUp(messages: readonly Message[]): Promise<void> {
    const { api, directory, self } = this.workspace;
    return this.#queue.run(async () => {
      // Without the events, nothing would take them off again.
      if (api.lacks('reactions:read') || !this.stay.settings.reactions) return;
      for (const [index, { ts, reactions }] of messages.entries()) {
        if (!reactions && index < messages.length - MOST_COMPARED) continue;
        const tallies = (reactions ?? []).map(({ name, users, count }) => ({
          emoji: emojiOf(name),
          authors: users.filter((id) => !self.includes(id)),
          isWhole: users.length === count,
        }));
        await this.stay.receiveTallies(ts, tallies, (author) => directory.lookUp(author));
      }
    });
  }
}

/** A workspace's own emoji is named. */
function emojiOf(name: string): string {
  return emojiNamed(name) ?? `:${name}:`;
}
