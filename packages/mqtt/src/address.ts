import { splitAddress } from '@chat/api/channel';

const USUAL_PORTS = { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 };

/** Where to connect, and how. */
export interface Address {
  readonly protocol: keyof typeof USUAL_PORTS;
  readonly host: string;
  readonly port: number;
  readonly path: string;
  /** `host:port`, as endpoint ids have it. */
  readonly name: string;
}

/**
 * What the key `server` says. Only a WebSocket address has a protocol and a path. Undefined for an address of another
 * form, such as one with a login or a query, which may hold a secret.
 */
export function parseServer(server: string): Partial<Address> | undefined {
  const [, protocol, authority = server, path] = /^(wss?):\/\/([^/]*)(\/[\w.~%/-]*)?$/.exec(server) ?? [];
  const address = splitAddress(authority);
  return address && ({ ...address, protocol, path } as Partial<Address>);
}

export function addressOf(config: { server: string; port?: number | undefined; tls: boolean }): Address {
  const given = parseServer(config.server) ?? {};
  const { protocol = config.tls ? 'mqtts' : 'mqtt', host = config.server, path = '/' } = given;
  const port = given.port ?? config.port ?? USUAL_PORTS[protocol];
  const name = `${host.includes(':') ? `[${host}]` : host}:${port}`.toLowerCase();
  return { protocol, host, port, path, name };
}
