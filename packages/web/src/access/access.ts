import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { ChatError } from '@chat/api';

/** Sent with every answer. With Trusted Types and no policy, the page cannot turn text into markup. */
export const SECURITY_HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
    "require-trusted-types-for 'script'; trusted-types 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

const NAMED = /^(.+):([\w.-]{1,64})$/;

/** Decides who may ask. Each check throws its reason. */
export class Access {
  readonly #token: Buffer;
  readonly #names: ReadonlySet<string>;

  constructor(token: string, names: readonly string[]) {
    this.#token = digest(token);
    this.#names = new Set(names.map((name) => name.toLowerCase()));
  }

  /** Another site can point its own name at this machine, but not an address or `localhost`. */
  checkHost({ host = '' }: IncomingHttpHeaders): void {
    const name = host.toLowerCase().replace(/:\d*$/, '');
    if (name === 'localhost' || isIP(name.replace(/^\[(.*)]$/, '$1')) || this.#names.has(name)) return;
    throw new ChatError(
      'FOREIGN_HOST',
      `This hub does not answer to the name ${JSON.stringify(name)}. If it should, add that to web.allowedHosts.`,
    );
  }

  /** Browsers say which page asks. Other clients say nothing, and pass. */
  checkOrigin({ origin, host = '', 'sec-fetch-site': site = 'none' }: IncomingHttpHeaders): void {
    const isOwn = origin === undefined || origin.replace(/^https?:\/\//, '') === host.toLowerCase();
    if (isOwn && (site === 'none' || site === 'same-origin')) return;
    throw new ChatError(
      'FOREIGN_ORIGIN',
      "Only the hub's own page may use the API from a browser. A proxy must pass the Host header on unchanged.",
    );
  }

  /** The name of the client, which follows the token after a colon; `''` if there is none. */
  identify(headers: IncomingHttpHeaders, query: unknown): string {
    const offered = offeredToken(headers, query);
    if (this.#isToken(offered)) return '';
    const [, token = '', client = ''] = NAMED.exec(offered) ?? [];
    if (this.#isToken(token)) return client;
    throw new ChatError(
      'WRONG_TOKEN',
      `The token is ${offered ? 'wrong' : 'missing'}. Send "Authorization: Bearer TOKEN", with the setting ` +
        "web.token or the token in the link on the hub's console.",
    );
  }

  #isToken(offered: string): boolean {
    return timingSafeEqual(digest(offered), this.#token);
  }
}

/** Webhook senders can often be given only a URL, and a browser's WebSocket only subprotocols. */
function offeredToken(headers: IncomingHttpHeaders, query: unknown): string {
  const bearer = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
  const encoded = /\bbearer\.([\w-]+)/.exec(headers['sec-websocket-protocol'] ?? '')?.[1];
  const { token } = Object(query) as { token?: unknown };
  if (encoded) return Buffer.from(encoded, 'base64url').toString();
  return bearer ?? (typeof token === 'string' ? token : '');
}

/** Digests are of one length, so comparing them takes the same time whatever is offered. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
