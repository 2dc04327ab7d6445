import { unescape } from 'node:querystring';
import { describeError, type FileContent } from '@chat/api';
import { type Connection, type IncomingFile, isFailure, Refused } from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import { ANY_ERROR, featuresIn, NS } from './stanzas.js';
import type { Stream } from './stream.js';

const UPLOAD_MS = 120_000;

/** The server's file service (XEP-0363). */
export class Uploads {
  #service: Promise<string | undefined> | undefined;
  #home: Promise<string | undefined> | undefined;

  constructor(
    private readonly stream: Stream,
    private readonly connection: Pick<Connection, 'http' | 'signal'>,
  ) {}

  /**
   * Resolves to the file's public address. A service that fails must not hold up the talk, so it only refuses.
   * `report` is told what the operator should know of that, and undefined once it works.
   */
  async put(
    { name, type, size, content }: FileContent & { readonly size: number },
    report: (trouble?: string) => void,
  ): Promise<string> {
    try {
      const { put, get } = await this.#slot(name, type, size);
      const allowed = put
        .getChildren('header')
        .filter(({ attrs }) => /^(authorization|cookie|expires)$/i.test(attrs.name ?? ''));
      const headers = Object.fromEntries(allowed.map((header) => [header.attrs.name ?? '', header.text()]));
      const request = { method: 'PUT', headers, file: { content, size, type }, timeoutMs: UPLOAD_MS };
      const response = await this.connection.http.request(put.attrs.url ?? '', request);
      if (!response.ok) throw new Error(`HTTP ${response.status}`);
      report();
      return get;
    } catch (error) {
      if (this.connection.signal.aborted) throw error;
      const reason = describeError(error);
      const advice = /certificate/i.test(reason)
        ? 'Check tlsCa.'
        : "Check the server's file service (XEP-0363).";
      // That one is too large is no fault of the service.
      if (!isFailure(error, /^not-acceptable$/))
        report(`Files go as links or names, as an upload failed: ${reason}. ${advice}`);
      throw new Refused(reason);
    }
  }

  /** A link is a stranger's choice, so only one that leads into our own server's file service is a file to fetch. */
  async fileAt(link: string): Promise<IncomingFile | undefined> {
    // The service tells where its files are only by giving out a place for one.
    this.#home ??= this.#slot('probe', 'text/plain', 1).then(
      ({ get }) => homeOf(get),
      () => (this.#home = undefined),
    );
    if (!URL.canParse(link) || homeOf(link) !== (await this.#home)) return undefined;
    const { href: url, pathname } = new URL(link);
    const name = unescape(pathname.split('/').at(-1) ?? '') || 'file';
    return { id: link, name, url, download: (signal) => this.connection.http.download(url, { signal }) };
  }

  async #slot(filename: string, type: string, size: number): Promise<{ put: Element; get: string }> {
    const service = await (this.#service ??= this.#find());
    if (service === undefined) throw new Error('the server takes no files');
    const request = xml('request', { xmlns: NS.upload, filename, size, 'content-type': type });
    const slot = (await this.stream.ask('get', service, request)).getChild('slot');
    const [put, get] = [slot?.getChild('put'), slot?.getChild('get')?.attrs.url];
    if (!put || get === undefined) throw new Error('the server gave no place for the file');
    return { put, get };
  }

  async #find(): Promise<string | undefined> {
    const ask = (to: string, xmlns: string): Promise<Element> =>
      this.stream.discover(to, xmlns).catch((error: unknown) => {
        if (!isFailure(error, ANY_ERROR)) this.#service = undefined;
        return xml('iq');
      });
    const items = (await ask(this.stream.domain, NS.items)).getChild('query')?.getChildren('item') ?? [];
    for (const jid of [this.stream.domain, ...items.flatMap(({ attrs }) => attrs.jid ?? [])]) {
      if (featuresIn(await ask(jid, NS.info)).includes(NS.upload)) return jid;
    }
    return undefined;
  }
}

/** An address as far as its first folder, unless that is a random name. */
function homeOf(link: string): string {
  const { origin, pathname } = new URL(link);
  return origin + (/^\/[a-z_-]{1,20}\//.exec(pathname)?.[0] ?? '/');
}
