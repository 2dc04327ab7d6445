import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { ChatError } from '@chat/api';
import type { WebSettings } from '../config.js';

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

/** Keeps the pages of other sites out. Each check throws its reason. */
export class SameSite {
  readonly #names: ReadonlySet<string>;
  readonly #publicOrigin: string | undefined;

  constructor({ host, allowedHosts, publicUrl }: WebSettings) {
    const url = publicUrl === undefined ? undefined : new URL(publicUrl);
    const names = ['localhost', host, ...allowedHosts, ...(url ? [url.hostname] : [])];
    this.#names = new Set(names.map((name) => name.toLowerCase()));
    this.#publicOrigin = url?.origin;
  }

  /** Another site can point its own name at this machine, but not an address or `localhost`. */
  checkHost({ host = '' }: IncomingHttpHeaders): void {
    const name = host.toLowerCase().replace(/:\d*$/, '');
    if (isIP(name.replace(/^\[(.*)]$/, '$1')) || this.#names.has(name)) return;
    throw new ChatError(
      'FOREIGN_HOST',
      `This hub does not answer to the name ${JSON.stringify(name)}. If it should, add that to web.allowedHosts.`,
    );
  }

  /** Browsers say which page asks. Other clients say nothing, and pass. */
  checkOrigin({ origin, host = '', 'sec-fetch-site': site = 'none' }: IncomingHttpHeaders): void {
    const isOwn = origin === undefined || origin === this.#publicOrigin || isOriginOf(host, origin);
    if (isOwn && (site === 'none' || site === 'same-origin')) return;
    throw new ChatError(
      'FOREIGN_ORIGIN',
      "Only the hub's own page may use the API from a browser. Behind a proxy, set web.publicUrl, or pass the Host header on unchanged.",
    );
  }
}

/** Compared as URLs, because a proxy may write the default port that a browser leaves out. */
function isOriginOf(host: string, origin: string): boolean {
  const scheme = /^https?:\/\//.exec(origin)?.[0];
  return scheme !== undefined && URL.parse(scheme + host)?.origin === (URL.parse(origin)?.origin ?? '');
}
