import type { Dispatcher } from 'undici';

/** What to ask a server. */
export interface HttpRequest {
  /** Default: POST with `json`, a `form` or a `file`, and otherwise GET. */
  readonly method?: string | undefined;
  readonly headers?: Readonly<Record<string, string | undefined>> | undefined;
  readonly query?: Readonly<Record<string, string | number | undefined>> | undefined;
  readonly json?: unknown;
  /** A form's fields. What is neither text nor a `File` goes as JSON. */
  readonly form?: object | undefined;
  /** Bytes that are sent as they are read. */
  readonly file?: { content: AsyncIterable<Uint8Array>; size: number; type?: string } | undefined;
  /** For the whole exchange. Default: a minute, and with a `file` five. */
  readonly timeoutMs?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** A server's whole answer. */
export interface HttpAnswer {
  readonly status: number;
  readonly ok: boolean;
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly text: string;
  /** Undefined for what is not JSON, such as a proxy's error page. */
  readonly json: unknown;
  /** What `Retry-After` asks for, to put into a `TryAgain`. */
  readonly retryAfterMs: number | undefined;
}

/** HTTP with time limits and the configured TLS, over sockets that end with the connection. No error has an address in it. */
export interface Http {
  /** Rejects only if there is no whole answer, or one of more than 64 MiB. It follows no redirection. */
  readonly request: (url: string | URL, request?: HttpRequest) => Promise<HttpAnswer>;
  /**
   * Starts the download of an `IncomingFile`. It follows up to five redirections, within the origin and to where `mayFollow`
   * allows. `headers` go only to the first origin, and to those that `isTrusted`.
   */
  readonly download: (
    url: string | URL,
    options: Pick<HttpRequest, 'headers' | 'signal'> & {
      readonly mayFollow?: (url: URL) => boolean;
      readonly isTrusted?: (url: URL) => boolean;
    },
  ) => Promise<Response>;
  /** For a library that makes its own requests, with undici's `fetch` or `WebSocket`. */
  readonly dispatcher: () => Promise<Dispatcher>;
}
