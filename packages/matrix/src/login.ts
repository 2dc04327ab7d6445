import { randomBytes } from 'node:crypto';
import { after, channelsOf, derivedId, EndpointDown, type Tools, unless } from '@chat/api/channel';
import type { MatrixConfig } from './config.js';
import { ABOUT_ACCOUNT, status } from './errors.js';
import { Homeserver, v3 } from './homeserver.js';
import { loginSchema, whoamiSchema } from './schemas.js';

/** Asking sooner would not help, and a change of the settings starts anew at once. */
const REFUSED_MS = 600_000;

/** The hub on its server. */
export interface Login {
  readonly server: Homeserver;
  readonly userId: string;
  readonly deviceId: string;
}

/** The same during a connection. */
export interface Account extends Login {
  /** Ends the connection. */
  readonly end: (error: unknown) => void;
  /** Ends it, so that the next one is that of a new device. That takes a password. */
  readonly replaceDevice: (why: string) => Promise<never>;
}

/** Servers allow only a few logins, so the token of one is kept and used until the server refuses it. */
export async function logIn(config: MatrixConfig, tools: Tools): Promise<Login> {
  const { memory } = tools;
  const { user = '', password } = config;
  const token = config.token ?? (await memory.get(`token ${user}`));
  // The server knows a repeated post only from the same device, and keys belong to one.
  const device =
    (await memory.get(`device ${user}`)) ??
    `HUB${derivedId(...channelsOf(config).map(({ name }) => name)).slice(0, 8)}`;
  if (token !== undefined) {
    const server = new Homeserver(config.server, tools, token);
    const known = await server.ask(whoamiSchema, v3`/account/whoami`).catch(unless(status(401)));
    if (known) return { server, userId: known.user_id, deviceId: known.device_id ?? device };
  }
  if (password === undefined) {
    const advice = 'Set a new token, or user and password in its place';
    throw new EndpointDown(
      `the server refuses the token, as it does after a logout or when one expires. ${advice}`,
      REFUSED_MS,
    );
  }
  const json = { ...passwordLogin(config), device_id: device, initial_device_display_name: 'Chat hub' };
  const login = await new Homeserver(config.server, tools)
    .ask(loginSchema, v3`/login`, { json })
    .catch(refused(ABOUT_ACCOUNT, ''))
    .catch(
      refused(/^40[013] \S/, '. Check user and password, or set token if the server takes no passwords'),
    );
  await memory.set(`token ${user}`, login.access_token);
  const server = new Homeserver(config.server, tools, login.access_token);
  return { server, userId: login.user_id, deviceId: login.device_id ?? device };
}

function refused(answer: RegExp, advice: string): (error: unknown) => never {
  return after(answer, ({ message }) => {
    throw new EndpointDown(`the login was refused: ${message}${advice}`, REFUSED_MS);
  });
}

export function passwordLogin({ user, password }: MatrixConfig): object {
  return { type: 'm.login.password', identifier: { type: 'm.id.user', user }, password };
}

/** Logs in for a connection, which `end` ends. */
export async function openAccount(config: MatrixConfig, tools: Tools, end: Account['end']): Promise<Account> {
  const { memory } = tools;
  const { user = '', password } = config;
  const login = await logIn(config, tools);
  login.server.onLapse = end;
  if (password !== undefined) await memory.set(`device ${user}`, login.deviceId);

  async function replaceDevice(why: string): Promise<never> {
    if (password === undefined) {
      const advice = 'Set user and password in place of token, or a token that no other client has used';
      throw new EndpointDown(`${why}. ${advice}`, REFUSED_MS);
    }
    await memory.set(`device ${user}`, `HUB${randomBytes(4).toString('hex')}`);
    await memory.set(`token ${user}`, undefined);
    const error = new Error(`${why}, so the hub logs in as a new device`);
    end(error);
    throw error;
  }
  return { ...login, end, replaceDevice };
}
