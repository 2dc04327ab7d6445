import { setMaxListeners } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { Readable } from 'node:stream';
import { ChatError } from '@chat/api';
import { Refused } from '@chat/api/channel';
import { Api, type ApiClientOptions, type RawApi } from 'grammy';
import type { TelegramConfig } from './config.js';
import { explain } from './failures.js';

type Method = keyof RawApi;
type Payload<M extends Method> = Parameters<RawApi[M]>[0];
type Result<M extends Method> = Awaited<ReturnType<RawApi[M]>>;

/** Calls to Telegram. Each has a time limit and fails in the kit's terms, with no token in its error. */
export class BotApi {
  readonly #token: string;
  readonly #root: string;
  readonly #transport: typeof http | typeof https;
  /** grammy's own agent is shared and never closed. */
  readonly #agent: http.Agent;
  readonly #stop = new AbortController();

  /** It works until `signal` aborts or it is closed. */
  constructor(
    { token, api }: Pick<TelegramConfig, 'token' | 'api'>,
    private readonly signal: AbortSignal,
  ) {
    this.#token = token;
    this.#root = api.replace(/\/+$/, '');
    this.#transport = api.startsWith('https:') ? https : http;
    this.#agent = new this.#transport.Agent({ keepAlive: true });
    // A call for each chat may be under way.
    setMaxListeners(0, this.#stop.signal);
    if (signal.aborted) this.close();
    else signal.addEventListener('abort', this.close);
  }

  readonly close = (): void => {
    this.signal.removeEventListener('abort', this.close);
    this.#stop.abort();
    this.#agent.destroy();
  };

  async call<M extends Method>(method: M, payload: Payload<M>, timeoutSeconds = 30): Promise<Result<M>> {
    const baseFetchConfig: ApiClientOptions['baseFetchConfig'] = { agent: this.#agent, redirect: 'error' };
    // The time limit belongs to the `Api`, which is cheap to make.
    const { raw } = new Api(this.#token, { apiRoot: this.#root, timeoutSeconds, baseFetchConfig });
    const send = raw[method] as (...parameters: unknown[]) => Promise<Result<M>>;
    const { signal } = this.#stop;
    try {
      return await (payload === undefined ? send(signal) : send(payload, signal));
    } catch (error) {
      throw explain(error, this.#root);
    }
  }

  /** A file's address has the token in it, so it never leaves this method. */
  async download(fileId: string, signal: AbortSignal): Promise<Response> {
    const { file_path } = await this.call('getFile', { file_id: fileId }, 5).catch((error: unknown) => {
      const isTooLarge = error instanceof Refused && error.message.includes('too big');
      throw isTooLarge ? new ChatError('FILE_TOO_LARGE', 'Telegram gives bots no file over 20 MB.') : error;
    });
    const url = `${this.#root}/file/bot${this.#token}/${file_path ?? ''}`;
    const answer = await new Promise<http.IncomingMessage>((resolve, reject) => {
      this.#transport.get(url, { agent: this.#agent, signal }, resolve).on('error', reject);
    });
    return new Response(Readable.toWeb(answer) as ReadableStream, { status: answer.statusCode });
  }
}
