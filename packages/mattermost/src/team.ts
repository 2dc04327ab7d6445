import {
  after,
  EndpointDown,
  type Person,
  type Poster,
  Refused,
  type Tools,
  unless,
} from '@chat/api/channel';
import type { ClientConfig } from '@mattermost/types/config';
import QuickLRU from 'quick-lru';
import { Api, PAGE } from './api.js';
import type { MattermostConfig } from './config.js';
import { FORBIDDEN, SET_UP_RETRY_MS } from './failures.js';
import type { User } from './wire.js';

const MOST_MEMBERS = 1_000;

type Named = Readonly<Record<'id' | 'name', string>>;
type Channel = Named & Readonly<Record<'display_name' | 'type', string>>;
/** The server's settings, as it tells them to its clients. */
type Options = Partial<ClientConfig & { ShowFullName: string }>;

/** The team as the hub's account sees it: its channels, its people, and how its server is set up. */
export class Team {
  readonly users = new QuickLRU<string, User>({ maxSize: 10_000, maxAge: 3_600_000 });
  /** The server has refused or taken off a speaker's name. */
  refusesNames = false;

  private constructor(
    readonly api: Api,
    readonly id: string,
    readonly me: User,
    public options: Options,
  ) {}

  /** Checks the token and the team. */
  static async open(config: MattermostConfig, tools: Tools): Promise<Team> {
    const api = new Api(config, tools);
    const me = await api.get<User>('/users/me');
    const teams = await api.get<Named[]>('/users/me/teams');
    const team = teams.find(({ id, name }) => [id, name].includes(config.team.toLowerCase()));
    if (team) return new Team(api, team.id, me, await api.get('/config/client', { format: 'old' }));
    const others = teams.map(({ name }) => name).join(', ') || 'none';
    throw new EndpointDown(
      `@${me.username} is not in the team ${config.team}; add it with "Invite People", or name one of its teams (${others})`,
      SET_UP_RETRY_MS,
    );
  }

  /** Whether clients show a post under another name than its account's. */
  get showsNames(): boolean {
    return this.options.EnablePostUsernameOverride === 'true';
  }

  /** From version 12 on, only webhooks may give a post such a name. */
  get takesNames(): boolean {
    return this.showsNames && parseInt(this.options.Version ?? '') < 12 && !this.refusesNames;
  }

  /** The open and private channels that the account is in. */
  async channels(): Promise<Channel[]> {
    const isOut = (): never => {
      throw new EndpointDown(`@${this.me.username} is no longer in the team; add it with "Invite People"`);
    };
    const all = await this.api
      .get<Channel[]>(`/users/me/teams/${this.id}/channels`)
      .catch(after(/^404 app\.channel\./, () => []))
      .catch(after(/^403 api\.context\.permissions/, isOut));
    return all.filter(({ type }) => type === 'O' || type === 'P');
  }

  async channelId(channel: string): Promise<string> {
    const found = (await this.channels()).find(({ id, name }) => id === channel || name === channel);
    if (found) return found.id;
    throw new EndpointDown(
      `@${this.me.username} is in no such channel, or it is archived; check it against mattermost:channels, or type /invite @${this.me.username} there`,
    );
  }

  /** An erased account, or one that a guest may not see, must not hold up the channel. */
  async person(id: string): Promise<Person> {
    const user =
      this.users.get(id) ?? (await this.api.get<User>(`/users/${id}`).catch(unless(Refused, FORBIDDEN)));
    return user ? this.#personOf(user) : { name: 'unknown', author: id };
  }

  async members(channel: string): ReturnType<Required<Poster>['members']> {
    const people: Person[] = [];
    for (let page = 0; page * PAGE < MOST_MEMBERS; page++) {
      const query = { in_channel: channel, active: 'true', page, per_page: PAGE };
      const users = await this.api.call<User[]>('/users', { query });
      for (const user of users) if (user.id !== this.me.id) people.push(this.#personOf(user));
      if (users.length < PAGE) return { people };
    }
    return { people, incomplete: 'only the first 1,000' };
  }

  /** Under the name that the server shows by default, so that a full name leaves it only where it is in use. */
  #personOf(user: User): Person {
    const { id, username, nickname, first_name = '', last_name = '' } = user;
    if (this.users.peek(id) !== user) this.users.set(id, user);
    const { TeammateNameDisplay: shown, ShowFullName } = this.options;
    // An admin's token gets the full names that the server hides from others.
    const full =
      ShowFullName !== 'false' && shown?.endsWith('full_name') && `${first_name} ${last_name}`.trim();
    const name = (shown === 'nickname_full_name' && nickname) || full || username;
    return { name, handle: username, nickname, author: id };
  }
}

/** The lines of `mattermost:channels`. */
export async function listChannels(config: MattermostConfig, tools: Tools): Promise<string[]> {
  const channels = await (await Team.open(config, tools)).channels();
  return channels.map(({ id, name, display_name: title }) => `${name}  ${id}  ${title}`).sort();
}
