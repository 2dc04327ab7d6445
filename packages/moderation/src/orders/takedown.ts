import { setTimeout as sleep } from 'node:timers/promises';
import {
  type ChatBroker,
  ChatError,
  type Deletion,
  describeError,
  type Heading,
  type MessageHolder,
} from '@chat/api';

/** The `senderId` of a moderator's deletions. */
export const SENDER_ID = 'moderation';

/** So few at a time, and then a wait for the listeners, that talk never finds many deletions ahead of it. */
const BATCH = { count: 100, waitMs: 250 };
const ANSWER_MS = 5_000;
const MOST_ASKED_ABOUT = 100_000;

/** Deletes the messages of one order, and finds out what is left of them. */
export class Takedown {
  count = 0;
  /** False if the journal has not taken them all yet. */
  isStored = true;
  readonly #deletions: Deletion[] = [];

  constructor(
    private readonly broker: ChatBroker,
    private readonly signal: AbortSignal,
  ) {}

  /** An edit stands for the message that it corrects. */
  async deleteAll(messages: AsyncIterable<Heading> | Iterable<Heading>): Promise<void> {
    const batch = new Map<string, string>();
    for await (const { id, replaces, room } of messages) {
      batch.set(replaces ?? id, room);
      if (batch.size === BATCH.count) await this.#delete(batch);
    }
    await this.#delete(batch);
  }

  async leftovers(holders: readonly MessageHolder[]): Promise<string[]> {
    if (this.count === 0) return [];
    const answers = await Promise.all(holders.map((holder) => this.#ask(holder)));
    const rooms = new Set(this.#deletions.map(({ room }) => room));
    const behind = this.broker
      .status()
      .endpoints.filter(({ durable, state, waiting }) => durable && state !== 'up' && waiting > 0)
      .filter((endpoint) => endpoint.rooms?.some((room) => rooms.has(room)) ?? true)
      .map(({ id, state }) => `${id} is ${state}, and is told when it is back.`);
    const unstored = this.isStored
      ? []
      : ['The journal is not storing, and lets go of the text once it works again.'];
    return [...new Set([...answers.flat(), ...behind, ...unstored])];
  }

  async #delete(batch: Map<string, string>): Promise<void> {
    if (this.signal.aborted)
      throw new ChatError('CLOSED', 'Moderation has stopped, and carries on when it starts.');
    const receipts = await Promise.all(
      [...batch].map(([deletes, room]) =>
        this.broker.submit({ senderId: SENDER_ID, sender: 'moderator', message: '', room, deletes }),
      ),
    );
    batch.clear();
    for (const { message, stored } of receipts) {
      if (++this.count <= MOST_ASKED_ABOUT) this.#deletions.push(message as Deletion);
      this.isStored &&= stored;
    }
    await this.broker.drain({ timeoutMs: BATCH.waitMs });
  }

  async #ask(holder: MessageHolder): Promise<readonly string[]> {
    const late = ['One part of the hub has not said yet whether it has let go of everything.'];
    try {
      return await Promise.race([
        holder.leftovers?.(this.#deletions) ?? [],
        sleep(ANSWER_MS, late, { ref: false }),
      ]);
    } catch (error) {
      return [`One part of the hub cannot say what it still has: ${describeError(error)}`];
    }
  }
}
