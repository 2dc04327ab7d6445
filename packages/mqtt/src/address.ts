import { splitAddress } from '@chat/api/channel';

const USUAL_PORTS = { mqtt: 1883, mqtts: 8883, ws: 80, wss: 443 };

/** What the key `server` says. Only a WebSocket address has a scheme and a path. */
interface Server {
  readonly scheme: 'ws' | 'wss' | undefined;
  readonly host: string;
  readonly port: number | undefined;
  readonly path: string;
}

/** Where to connect, and how. */
export interface Address {
  readonly protocol: keyof typeof USUAL_PORTS;
  readonly host: string;
  readonly port: number;
  readonly path: string;
  /** `host:port`, as endpoint ids have it. */
  readonly name: string;
}

/** Undefined for an address of another form. That includes one with a login or a query, which may hold a secret. */
export function parseServer(server: string): Server | undefined {
  const [, scheme, authority = server, path = '/'] = /^(wss?):\/\/([^/]*)(\/[\w.~%/-]*)?$/.exec(server) ?? [];
  const address = splitAddress(authority);
  return address && { ...address, scheme: scheme as Server['scheme'], path };
}

export function addressOf(config: { server: string; port?: number | undefined; tls: boolean }): Address {
  const { scheme, host = config.server, port: given, path = '/' } = parseServer(config.server) ?? {};
  const protocol = scheme ?? (config.tls ? 'mqtts' : 'mqtt');
  const port = given ?? config.port ?? USUAL_PORTS[protocol];
  const name = `${host.includes(':') ? `[${host}]` : host}:${port}`.toLowerCase();
  return { protocol, host, port, path, name };
}
