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

/** Another site can point its own name at this machine, but not an address or `localhost`. */
export function checkHost({ host = '' }: IncomingHttpHeaders, settings: WebSettings): void {
  const name = host.toLowerCase().replace(/:\d*$/, '');
  if (isIP(name.replace(/^\[(.*)]$/, '$1'))) return;
  const names = [
    'localhost',
    settings.host,
    URL.parse(settings.publicUrl ?? '')?.hostname,
    ...settings.allowedHosts,
  ];
  if (names.some((each) => each?.toLowerCase() === name)) return;
  const fix = 'If it should, add that to web.allowedHosts';
  throw new ChatError(
    'FOREIGN_HOST',
    `This hub does not answer to the name ${JSON.stringify(name)}. ${fix}.`,
  );
}

/** Keeps the pages of other sites out. Browsers say which page asks. Other clients say nothing, and pass. */
export function checkOrigin(headers: IncomingHttpHeaders, { publicUrl = '' }: WebSettings): void {
  const { origin, host = '', 'sec-fetch-site': site = 'none' } = headers;
  const isOwn = origin === undefined || origin === URL.parse(publicUrl)?.origin || isOriginOf(host, origin);
  if (isOwn && (site === 'none' || site === 'same-origin')) return;
  const fix = 'Behind a proxy, set web.publicUrl, or pass the Host header on unchanged';
  throw new ChatError('FOREIGN_ORIGIN', `Only the hub's own page may use the API from a browser. ${fix}.`);
}

/** Compared as URLs, because a proxy may write the default port that a browser leaves out. */
function isOriginOf(host: string, origin: string): boolean {
  const scheme = /^https?:\/\//.exec(origin)?.[0];
  return scheme !== undefined && URL.parse(scheme + host)?.origin === (URL.parse(origin)?.origin ?? '');
}
