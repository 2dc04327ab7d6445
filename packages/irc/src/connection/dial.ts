import { connect, isIP, type Socket } from 'node:net';
import { ChatError, describeError, errorCode } from '@chat/api';
import { readTls } from '@chat/api/channel';
import type { IrcConfig } from '../config.js';
import { hostAndPort } from '../settings.js';

/** Starts to connect. */
export async function dial(config: IrcConfig): Promise<Socket> {
  const address = hostAndPort(config);
  if (!config.tls) return connect(address);
  const pem = await readTls(config).catch((error: unknown) => {
    throw new ChatError('IRC_TLS_FILE', describeError(error));
  });
  const tls = await import('node:tls');
  const servername = isIP(address.host) ? undefined : address.host;
  try {
    return tls.connect({ ...address, ...pem, servername, rejectUnauthorized: true });
  } catch (error) {
    throw new ChatError(
      'IRC_TLS_FILE',
      `tlsCert and tlsKey must be a matching PEM pair (${describeError(error)})`,
    );
  }
}

/** A socket's error, with the setting that would help. */
export function explained(error: Error): string {
  const code = errorCode(error) ?? '';
  if (code.startsWith('ERR_SSL_')) return `TLS failed (${code}); check that the port is one for TLS`;
  const isUntrusted = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code);
  return describeError(error) + (isUntrusted ? '; if the server has its own authority, set tlsCa' : '');
}
