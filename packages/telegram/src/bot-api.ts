import { ChatError } from '@chat/api';
import { type Http, Refused } from '@chat/api/channel';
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
  readonly #token: string;
  readonly #root: string;

  constructor(
    { token, api }: Pick<TelegramConfig, 'token' | 'api'>,
    private readonly http: Http,
  ) {
    this.#token = token;
    this.#root = api.replace(/\/+$/, '');
  }

  async call<M extends keyof Methods>(
    method: M,
    payload: Payload<M>,
    { file, signal, seconds = file ? UPLOAD_SECONDS : 30 }: CallOptions = {},
  ): Promise<ReturnType<Methods[M]>> {
    const answer = await this.http.request(`${this.#root}/bot${this.#token}/${method}`, {
      ...(file ? { body: formOf(payload ?? {}, file) } : { json: payload ?? {} }),
      timeoutMs: seconds * 1000,
      signal,
    });
    const body = answer.json as ApiResponse<ReturnType<Methods[M]>> | undefined;
    if (body?.ok) return body.result;
    throw failureOf(answer);
  }

  /** Telegram's server fetches the file before it answers `getFile`, which for a video takes many seconds. */
  async download(file_id: string, signal: AbortSignal): Promise<Response> {
    const { file_path = '' } = await this.call('getFile', { file_id }, { signal }).catch((error: unknown) => {
      const isTooLarge = error instanceof Refused && error.message.includes('too big');
      throw isTooLarge ? new ChatError('FILE_TOO_LARGE', 'Telegram gives bots no file over 20 MB.') : error;
    });
    return this.http.download(`${this.#root}/file/bot${this.#token}/${file_path}`, { signal });
  }
}

function formOf(payload: object, file: File): FormData {
  const form = new FormData();
  for (const [key, value] of Object.entries(payload)) {
    if (value !== undefined) form.set(key, typeof value === 'string' ? value : JSON.stringify(value));
  }
  form.set('file', file);
  return form;
}
