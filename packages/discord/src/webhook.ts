import { isFailure, type Stay } from '@chat/api/channel';
import type { APIMessage, APIWebhook } from 'discord-api-types/v10';
import { DENIED } from './failures.js';
import type { Guild } from './guild.js';

const NAME = 'Chat hub';
/** After a denial, such as for a channel that has 15 webhooks already. */
const RETRY_MS = 600_000;

/** A channel's webhook, through which the hub posts under any name. Its token is asked for, and never stored. */
export class Webhook {
  isAllowed = false;
  #current: APIWebhook | undefined;
  #retryAt = 0;

  constructor(
    private readonly guild: Guild,
    private readonly stay: Stay,
    private readonly channel: string,
  ) {}

  /** Finds or makes it. Undefined if the bot has to post by itself. */
  async get(): Promise<{ readonly id: string; readonly path: string } | undefined> {
    if (!this.#current && performance.now() >= this.#retryAt) this.#current = await this.#obtain();
    const { id, token = '' } = this.#current ?? {};
    return id === undefined ? undefined : { id, path: `/webhooks/${id}/${token}` };
  }

  /** Discord punishes the use of one that was deleted. */
  forget(): void {
    this.#current = undefined;
  }

  /** Whether the hub made a post. One from a webhook of the bot's names its application, also when that webhook is gone. */
  isOwn({ author, webhook_id, application_id }: APIMessage): boolean {
    const { bot, application } = this.guild.account;
    if (webhook_id === undefined) return author.id === bot;
    return application_id === application || webhook_id === this.#current?.id;
  }

  async #obtain(): Promise<APIWebhook | undefined> {
    const { rest, account } = this.guild;
    const path = `/channels/${this.channel}/webhooks`;
    if (!this.isAllowed) return this.#doWithout('Allow Manage Webhooks under Edit Channel > Permissions');
    try {
      const all = await rest.call<APIWebhook[]>('GET', path);
      const own = all.find(({ application_id, token }) => application_id === account.application && token);
      const webhook = own ?? (await rest.call<APIWebhook>('POST', path, { name: NAME }));
      this.stay.connection.addSecret(webhook.token ?? '');
      this.stay.hint('webhook', undefined);
      return webhook;
    } catch (error) {
      if (!isFailure(error, DENIED)) throw error;
      this.#retryAt = performance.now() + RETRY_MS;
      return this.#doWithout(error.message);
    }
  }

  #doWithout(reason: string): undefined {
    this.stay.hint('webhook', `Posts show under the bot's name, as it has no webhook there. ${reason}`);
  }
}
