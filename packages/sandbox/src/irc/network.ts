import type { Client, IrcChannel } from './client.js';

/** Who is connected. An IRC channel exists while one of them is in it. */
export class Network extends Set<Client> {
  client(nick: string): Client | undefined {
    return [...this].find((client) => client.nick !== '*' && fold(client.nick) === fold(nick));
  }

  channels(): IrcChannel[] {
    return [...new Set([...this].flatMap(({ channels }) => [...channels]))];
  }

  channel(name: string): IrcChannel | undefined {
    return this.channels().find((channel) => fold(channel.name) === fold(name));
  }

  /** Those who are in any of these IRC channels. */
  membersOf(...channels: (IrcChannel | undefined)[]): Client[] {
    return [...this].filter((client) => channels.some((channel) => channel && client.channels.has(channel)));
  }
}

function fold(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}
