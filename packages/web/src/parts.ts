import type { Socket } from 'node:net';
import { type ChatMessage, createHealth, type MemberSource } from '@chat/api';
import { type Caller, ENDPOINT_ID } from './access/caller.js';
import { Grants } from './access/grants.js';
import type { ServerSettings } from './config.js';
import type { Host } from './host.js';
import { Poster } from './posting/poster.js';
import { Followers } from './reading/followers.js';
import { History } from './reading/history.js';
import { Poller } from './reading/poller.js';
import { presentIn } from './reading/present.js';
import { RecentMessages } from './reading/recent-messages.js';

/** What the routes of all ports work with. It outlasts a change of settings. */
export class Parts {
  readonly recent = new RecentMessages();
  readonly history: History;
  readonly followers: Followers;
  readonly poller: Poller;
  readonly poster: Poster;
  readonly grants: Grants;
  /** The open streams and WebSockets, and whose they are. */
  readonly streams = new Map<Socket, Caller>();
  readonly endpoint = {
    id: ENDPOINT_ID,
    echo: true,
    reactions: true,
    health: createHealth(),
    listener: { onMessage: (message: ChatMessage): void => this.followers.add(message) },
  };
  readonly memberSource: MemberSource = {
    name: ENDPOINT_ID,
    members: (room) => Promise.resolve(presentIn(room, this.streams.values(), this.recent.messages())),
  };

  constructor(
    readonly host: Host,
    public settings: ServerSettings,
  ) {
    this.history = new History(host, this.recent);
    this.followers = new Followers(this.history);
    this.poller = new Poller(host, this.history);
    this.poster = new Poster(host, this.history, this.endpoint.health);
    this.grants = new Grants(host);
  }
}
