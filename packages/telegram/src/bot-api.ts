import { ChatError } from '@chat/api';
import { after, type Http } from '@chat/api/channel';
import type { ApiMethods, ApiResponse } from '@grammyjs/types';
import type { TelegramConfig } from './config.js';
import { failureOf } from './failures.js';

type Methods = ApiMethods<string>;
type Payload<M extends keyof Methods> = Parameters<Methods[M]>[0];

interface CallOptions {
  readonly seconds?: number;
  readonly signal?: AbortSignal | undefined;
  /** A file to send along, which the payload names as `ATTACHED`. */
  readonly file?: File;
}

export const ATTACHED = 'attach://file';
const UPLOAD_SECONDS = 300;

/** Calls to Telegram, which fail in the engine's terms. Each address has the token in it, so none leaves this class. */
export class BotApi {
  constructor(
    private readonly config: Pick<TelegramConfig, 'token' | 'api'>,
    private readonly http: Http,
  ) {}

  async call<M extends keyof Methods>(
    method: M,
    payload: Payload<M>,
    { file, signal, seconds = file ? UPLOAD_SECONDS : 30 }: CallOptions = {},
  ): Promise<ReturnType<Methods[M]>> {
    const answer = await this.http.request(this.#url('', method), {
      ...(file ? { form: { ...payload, file } } : { json: payload ?? {} }),
      timeoutMs: seconds * 1000,
      signal,
    });
    const body = answer.json as ApiResponse<ReturnType<Methods[M]>> | undefined;
    if (body?.ok) return body.result;
    throw failureOf(answer);
  }

  /** Telegram's server fetches the file before it answers `getFile`, which for a video takes many seconds. */
  async download(file_id: string, signal: AbortSignal): Promise<Response> {
    const tooLarge = after(/^400 .*too big/, () => {
      throw new ChatError('FILE_TOO_LARGE', 'Telegram gives bots no file over 20 MB.');
    });
    const { file_path = '' } = await this.call('getFile', { file_id }, { signal }).catch(tooLarge);
    return this.http.download(this.#url('/file', file_path), { signal });
  }

  #url(area: string, path: string): string {
    return `${this.config.api.replace(/\/+$/, '')}${area}/bot${this.config.token}/${path}`;
  }
}
