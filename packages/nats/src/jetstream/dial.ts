import { randomInt } from 'node:crypto';
import { createConnection, isIP } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { ChatError, describeError } from '@chat/api';
import { readPem, readTls } from '@chat/api/channel';
import {
  connect,
  type ConnectionOptions,
  credsAuthenticator,
  type NatsConnection,
} from '@nats-io/transport-node';
import { type NatsSettings, serverAddress } from '../config.js';
import type { Context } from '../context.js';

const GREETING_MS = 3_000;

/** Connects to one of the servers, beginning at a random one. The connection never reconnects by itself. */
export async function dial({ settings, node, stop: signal }: Context): Promise<NatsConnection> {
  const options: ConnectionOptions = {
    ...(await credentials(settings)),
    name: node,
    // The client's own reconnecting would send what it has buffered before the link has looked at the stream.
    reconnect: false,
    // Otherwise each publish records two stack traces, in case it fails.
    noAsyncTraces: true,
    timeout: 5_000,
    pingInterval: 10_000,
  };
  const first = randomInt(settings.servers.length);
  let failure: unknown;
  for (const server of [...settings.servers.slice(first), ...settings.servers.slice(0, first)]) {
    try {
      signal.throwIfAborted();
      await greeting(server, options, signal);
      return await connect({ ...options, servers: server });
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}

/** Waits for a server's first words. The client cannot abort a dial, and leaks the socket of one that times out. */
function greeting(server: string, { tls }: ConnectionOptions, signal: AbortSignal): Promise<void> {
  const address = serverAddress(server);
  if (!address) throw new Error(`${server} is not an address`);
  const target = { ...address, timeout: GREETING_MS };
  const servername = isIP(address.host) ? undefined : address.host;
  const socket = tls?.handshakeFirst
    ? connectTls({ ...target, ...tls, servername })
    : createConnection(target);
  const hangUp = (): void => void socket.destroy();
  signal.addEventListener('abort', hangUp);
  return new Promise<void>((resolve, reject) => {
    const refuse = (): void =>
      reject(
        new Error(
          `${server} did not greet as a NATS server does; check the port, and set tlsHandshakeFirst if it has handshake_first`,
        ),
      );
    socket.on('error', reject).on('timeout', refuse).on('close', refuse);
    socket.once('data', (data: Buffer) => (data[0] === 'INFO'.charCodeAt(0) ? resolve() : refuse()));
  }).finally(() => {
    signal.removeEventListener('abort', hangUp);
    hangUp();
  });
}

/** Files are read for each attempt, so a renewed certificate needs no restart. */
async function credentials(settings: NatsSettings): Promise<ConnectionOptions> {
  const tls = await readTls(settings);
  const creds =
    settings.credentialsFile &&
    (await readPem(settings.credentialsFile).catch((error: unknown) => {
      throw new ChatError(
        'NATS_FILE',
        `cannot read credentialsFile; check its path and owner (${describeError(error)}).`,
      );
    }));
  const needsTls =
    settings.tls ||
    settings.tlsHandshakeFirst ||
    (settings.tlsCa ?? settings.tlsCert) !== undefined ||
    settings.servers.some((server) => /^tls:\/\//i.test(server));
  return {
    token: settings.token,
    user: settings.user,
    pass: settings.password,
    ...(creds !== undefined && { authenticator: credsAuthenticator(Buffer.from(creds)) }),
    ...(needsTls && { tls: { ...tls, handshakeFirst: settings.tlsHandshakeFirst } }),
  };
}
