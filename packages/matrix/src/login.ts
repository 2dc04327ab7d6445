import { channelsOf, derivedId, EndpointDown, type Tools } from '@chat/api/channel';
import type { MatrixConfig } from './config.js';
import { hasStatus, Homeserver, unless, v3 } from './homeserver.js';
import { loginSchema, whoamiSchema } from './schemas.js';

/** Asking sooner would not help, and a change of the settings starts anew at once. */
const REFUSED_MS = 600_000;

/** The hub's account on its server. */
export interface Account {
  readonly server: Homeserver;
  readonly userId: string;
}

/** Servers allow only a few logins, so the token of one is kept and used until the server refuses it. */
export async function logIn(config: MatrixConfig, tools: Tools): Promise<Account> {
  const { user = '', password } = config;
  const key = `token ${user}`;
  const token = config.token ?? (await tools.memory.get(key));
  if (token !== undefined) {
    const server = new Homeserver(config.server, tools, token);
    const known = await server.ask(whoamiSchema, v3`/account/whoami`).catch(unless(401));
    if (known) return { server, userId: known.user_id };
  }
  if (password === undefined) {
    const advice = 'Set a new token, or user and password in its place';
    throw new EndpointDown(`the server refuses the token, as it does after a logout. ${advice}`, REFUSED_MS);
  }
  // The server knows a repeated post only from the same device.
  const device = `HUB${derivedId(...channelsOf(config).map(({ name }) => name)).slice(0, 8)}`;
  const json = {
    type: 'm.login.password',
    identifier: { type: 'm.id.user', user },
    password,
    device_id: device,
    initial_device_display_name: 'Chat hub',
  };
  try {
    const anonymous = new Homeserver(config.server, tools);
    const login = await anonymous.ask(loginSchema, v3`/login`, { method: 'POST', json });
    await tools.memory.set(key, login.access_token);
    return { server: new Homeserver(config.server, tools, login.access_token), userId: login.user_id };
  } catch (error) {
    if (!hasStatus(error, 400, 401, 403) || error.errcode === undefined) throw error;
    const advice = 'Check user and password, or set token if the server takes no passwords';
    throw new EndpointDown(`the login was refused: ${error.message}. ${advice}`, REFUSED_MS);
  }
}
