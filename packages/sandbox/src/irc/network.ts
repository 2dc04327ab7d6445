import type { Client } from './client.js';

/** It exists while somebody is in it. */
export interface IrcChannel {
  readonly name: string;
  readonly members: Set<Client>;
  topic: string;
}

/** Who is connected, and in which IRC channels. */
export class Network {
  readonly clients = new Set<Client>();
  readonly channels = new Map<string, IrcChannel>();

  client(nick: string): Client | undefined {
    return [...this.clients].find((client) => client.nick !== '*' && fold(client.nick) === fold(nick));
  }

  channel(name: string): IrcChannel | undefined {
    return this.channels.get(fold(name));
  }

  channelsOf(client: Client): IrcChannel[] {
    return [...this.channels.values()].filter(({ members }) => members.has(client));
  }

  /** All who share an IRC channel with a client, and the client. */
  peersOf(client: Client): Set<Client> {
    return new Set([client, ...this.channelsOf(client).flatMap(({ members }) => [...members])]);
  }

  join(client: Client, name: string): IrcChannel {
    const channel = this.channel(name) ?? { name, members: new Set(), topic: '' };
    this.channels.set(fold(name), channel);
    channel.members.add(client);
    return channel;
  }

  part(client: Client, channel: IrcChannel): void {
    channel.members.delete(client);
    if (channel.members.size === 0) this.channels.delete(fold(channel.name));
  }

  remove(client: Client): void {
    tell(this.peersOf(client), client, `QUIT :${client.quitReason}`);
    for (const channel of this.channelsOf(client)) this.part(client, channel);
    this.clients.delete(client);
  }
}

/** Shows others what a client did. */
export function tell(audience: Iterable<Client>, source: Client, text: string): void {
  for (const client of audience) client.write(`:${source.mask} ${text}`);
}

function fold(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}
