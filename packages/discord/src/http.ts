import http, { type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';

/** Below the time after which servers drop an idle socket, so that a post is not written to a dying one. */
const AGENT = { keepAlive: true, timeout: 4_000 };

/** Requests over sockets of its own, which `close` ends. Those of `fetch` would outlast the bundle. It follows no redirect. */
export class Http {
  readonly #plain = new http.Agent(AGENT);
  readonly #secure = new https.Agent(AGENT);

  request(
    url: URL,
    options: { method?: string; headers?: OutgoingHttpHeaders; signal: AbortSignal },
    body?: Uint8Array,
  ): Promise<IncomingMessage> {
    const [{ request }, agent] = url.protocol === 'https:' ? [https, this.#secure] : [http, this.#plain];
    return new Promise((resolve, reject) => {
      request(url, { ...options, agent }, resolve)
        .on('error', reject)
        .end(body);
    });
  }

  close(): void {
    this.#plain.destroy();
    this.#secure.destroy();
  }
}
