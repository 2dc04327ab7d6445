import { ChatError, type Logger } from '@chat/api';
import { CLIENT_NAME, type ServerSettings } from '../config.js';
import type { Caller } from './caller.js';
import type { Grants } from './grants.js';
import { hashOf } from './tokens.js';

/** A port, and whom it lets in. */
export interface Port {
  readonly host: string;
  readonly number: number;
  /** What its keys start with, for errors: `web`. */
  readonly keys: string;
  /** Whether it answers under every host name, not only under the allowed ones. */
  readonly takesAnyName: boolean;
  /** Undefined if the token is nobody's. */
  identify(token: string): Caller | undefined;
}

/** The port of the page, which takes every token. */
export function mainPort(settings: ServerSettings, grants: Grants): Port {
  const { host, port, room } = settings;
  const owner = hashOf(settings.token);
  const clients = new Map(
    Object.entries(settings.clients).flatMap(([name, { token }]) => (token ? [[hashOf(token), name]] : [])),
  );
  const identify = (token: string): Caller | undefined => {
    const hash = hashOf(token);
    if (hash === owner) return { role: 'owner', name: '', room };
    const client = clients.get(hash);
    if (client !== undefined) return clientCaller(settings, client);
    const [, start = '', name = ''] = /^(.+):([^:]+)$/.exec(token) ?? [];
    const isNamed = CLIENT_NAME.test(name);
    // The page adds its name to any token, as it cannot know whose it is. Only the owner chooses a name.
    if (isNamed && hashOf(start) === owner) return { role: 'owner', name, room };
    const grant = grants.find(isNamed ? start : token);
    if (grant) return { room: firstRoom(settings, grant.rooms), ...grant };
    // A page forgets a token that is called wrong, and the sender of a webhook gives up.
    if (token && grants.problems().length > 0)
      throw new ChatError('BUSY', 'The hub cannot read its list of members and hooks. Tell its owner.');
    return undefined;
  };
  return { host, number: port, keys: 'web', takesAnyName: false, identify };
}

/** The ports that clients have to themselves, by the clients' names. */
export function* clientPorts(settings: ServerSettings, log?: Logger): Generator<[string, Port]> {
  for (const [name, { host, port, token }] of Object.entries(settings.clients)) {
    if (port === undefined) continue;
    const keys = `web.clients.${name}`;
    if (!token && !/^(127\.|::1$|localhost$)/.test(host))
      log?.warn(`Whoever reaches ${host}:${port} can read and post as ${name}. Set ${keys}.token.`);
    const identify: Port['identify'] = (offered) =>
      !token || hashOf(offered) === hashOf(token) ? clientCaller(settings, name) : undefined;
    // Containers reach it under a name that nobody has listed, and another site's page does not have the token.
    yield [name, { host, number: port, keys, takesAnyName: token !== undefined, identify }];
  }
}

function clientCaller(settings: ServerSettings, name: string): Caller {
  const { rooms, label, files, format, showEvents } = settings.clients[name] ?? {};
  const room = firstRoom(settings, rooms);
  return { role: 'client', name, rooms, label, files, format, showEvents, room };
}

function firstRoom({ room }: ServerSettings, rooms: readonly string[] | undefined): string {
  return rooms?.find((each) => each === room) ?? rooms?.[0] ?? room;
}
