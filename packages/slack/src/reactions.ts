import { SerialQueue } from '@chat/api';
import { type Followed, type IncomingReaction, type ReactionChange, Refused } from '@chat/api/channel';
import { emojiNamed, nameOfEmoji } from '@chat/api/markup';
import { codeOf, howToAdd } from './failures.js';
import type { Message, ReactionEvent } from './message.js';
import type { Workspace } from './workspace.js';

/** Of a longer history, older messages came during the gap, and so have no reactions to lose. */
const MOST_COMPARED = 100;

/** Says in `status` which of the optional scopes a channel lacks. */
export function hintAtScopes({ api, connection }: Workspace, { name, settings }: Followed): void {
  const reads = settings.direction !== 'out' && api.lacks('reactions:read');
  const writes = settings.direction !== 'in' && api.lacks('reactions:write');
  const scopes = [reads && 'reactions:read', writes && 'reactions:write'].filter(Boolean).join(', ');
  const events = reads ? 'Add reaction_added and reaction_removed under "Event Subscriptions" too, or' : 'Or';
  const hint = `Reactions are not relayed, as ${howToAdd(scopes)}. ${events} set reactions=false`;
  connection.hint(name, 'reactions', settings.reactions && scopes ? hint : undefined);
}

/** Puts the hub's own reaction on a message, or takes it off. */
export async function react(
  workspace: Workspace,
  channel: Followed,
  item: { channel: string; timestamp: string },
  { emoji, isOn }: ReactionChange,
): Promise<undefined> {
  const name = nameOfEmoji(emoji);
  if (name === undefined) throw new Refused('Slack has no name for this emoji.');
  try {
    await workspace.api.reactions[isOn ? 'add' : 'remove']({ ...item, name });
  } catch (error) {
    const code = codeOf(error);
    if (code === 'missing_scope') throw new Refused('The bot lacks the scope reactions:write.');
    if (code !== 'already_reacted' && code !== 'no_reaction') throw error;
  } finally {
    hintAtScopes(workspace, channel);
  }
}

/** Brings in the reactions of one channel. They have a queue of their own, so that talk does not wait for their names. */
export class ReactionReader {
  readonly #queue = new SerialQueue();

  constructor(
    private readonly channel: Followed,
    private readonly workspace: Workspace,
  ) {}

  hear({ type, user, reaction, item }: ReactionEvent): Promise<void> {
    const change = { [type === 'reaction_added' ? 'added' : 'removed']: [emojiOf(reaction)] };
    return this.#queue.run(() => this.#take(user, { to: item.ts ?? '', ...change }));
  }

  /** Takes the reactions that messages have now, for the time in which no events came. */
  catchUp(messages: readonly Message[]): Promise<void> {
    const { api, connection, self } = this.workspace;
    return this.#queue.run(async () => {
      // Without the events, nothing would take them off again.
      if (api.lacks('reactions:read')) return;
      const changed = messages.filter(
        ({ reactions }, index) => reactions ?? index >= messages.length - MOST_COMPARED,
      );
      for (const { ts: to, reactions = [] } of changed) {
        const theirs = reactions.filter(
          ({ users, count }) => count > users.filter((id) => self.includes(id)).length,
        );
        const present = theirs.map(({ name }) => emojiOf(name));
        await connection.receiveReaction(this.channel.name, { to, added: present, removed: 'others' });
        const isWhole = theirs.every(({ users, count }) => users.length === count);
        for (const user of new Set(theirs.flatMap(({ users }) => users))) {
          const added = present.filter((_, index) => theirs[index]?.users.includes(user));
          await this.#take(user, { to, added, removed: isWhole ? 'others' : undefined });
        }
      }
    });
  }

  async #take(author: string, change: IncomingReaction): Promise<void> {
    const { connection, directory, self } = this.workspace;
    if (self.includes(author) || !this.channel.settings.reactions) return;
    const { name: sender, ...other } = await directory.lookUp(author);
    this.channel.signal.throwIfAborted();
    await connection.receiveReaction(this.channel.name, { ...change, ...other, author, sender });
  }
}

/** A workspace's own emoji is named. */
function emojiOf(name: string): string {
  return emojiNamed(name) ?? `:${name}:`;
}
