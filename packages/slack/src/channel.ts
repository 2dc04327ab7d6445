import { describeError } from '@chat/api';
import { type ChannelSettings, EndpointDown, Refused } from '@chat/api/channel';
import type { Message } from './message.js';
import { posterFor } from './poster.js';
import { Reader, type Workspace } from './reader.js';

/** One configured channel during one connection: finds it, and keeps it up or says why it is not. */
export class Channel {
  #id: string | undefined;
  #reader: Reader | undefined;
  #isUp = false;
  #invitation: Promise<void> | undefined;

  constructor(
    private readonly settings: ChannelSettings,
    private readonly workspace: Workspace,
  ) {}

  /** Finds the channel's id, so that its events are known from the first. */
  locate(): Promise<void> {
    return this.#reporting(() => this.#locate());
  }

  /** Brings the channel up if it is down, and reads what it has missed. With `isGap`, events wait for that. */
  check(isGap: boolean): Promise<void> {
    return this.#reporting(() => this.#visit(isGap));
  }

  async hear(event: Message): Promise<void> {
    const isInvitation = event.subtype?.endsWith('_join') && this.workspace.self.includes(event.user ?? '');
    if (isInvitation && !this.#isUp) this.#invitation = this.check(true);
    // A private channel has no id until then, and what is said right after must not pass it by.
    await this.#invitation;
    if (event.channel === this.#id) await this.#reader?.hear(event);
  }

  async #locate(): Promise<string> {
    const { name, direction } = this.settings;
    this.#id ??= await this.workspace.directory.channelId(name);
    if (direction !== 'out') this.#reader ??= new Reader(name, this.#id, this.workspace);
    return this.#id;
  }

  async #visit(isGap: boolean): Promise<void> {
    const { api, connection } = this.workspace;
    const id = this.#id ?? (await this.#locate());
    const up = (): void => {
      if (!this.#isUp) connection.up(this.settings.name, posterFor(api, id, connection.memory));
      this.#isUp = true;
    };
    if (this.#reader) return isGap || !this.#isUp ? this.#reader.catchUp(up) : this.#reader.sweep();
    // It fails if the bot is not in the channel.
    if (!this.#isUp) await api.conversations.history({ channel: id, limit: 1 });
    up();
  }

  /** A fault of this channel leaves the others up. Any other ends the connection. */
  async #reporting(task: () => Promise<unknown>): Promise<void> {
    try {
      await task();
    } catch (error) {
      if (!(error instanceof EndpointDown || error instanceof Refused)) throw error;
      this.#isUp = false;
      this.workspace.connection.down(this.settings.name, describeError(error));
    }
  }
}
