import { setTimeout as sleep } from 'node:timers/promises';
import type { FileContent } from '@chat/api';
import { type IncomingFile, Refused, TryAgain, unless } from '@chat/api/channel';
import { RATE_LIMIT } from './failures.js';
import type { WebApi } from './web-api.js';
import type { SharedFile } from './wire.js';

const FILE_HOST = 'https://files.slack.com';
/** Slack shows an upload a moment after it has confirmed it. */
const SHARE_WAITS_MS = [0, 250, 500, 1_000, 2_000];

/** Where Slack may send a download on to. The token goes only to the first kind of host. */
export const REDIRECTIONS = {
  isTrusted: ({ origin }: URL): boolean => /^https:\/\/([\w-]+\.)*slack\.com$/.test(origin),
  mayFollow: ({ origin }: URL): boolean => /^https:\/\/([\w-]+\.)*slack-(files|edge)\.com$/.test(origin),
};

/** Whether an address is Slack's own. Any app can share a file under an address of its choice. */
export function isSlacks(url: string, api: string | undefined): boolean {
  return URL.canParse(url) && [FILE_HOST, api && new URL(api).origin].includes(new URL(url).origin);
}

export async function incomingFile(api: WebApi, shared: SharedFile): Promise<IncomingFile> {
  const file = shared.url_private === undefined ? await complete(api, shared) : shared;
  const { id, mimetype: type, size, url_private: url = '' } = file;
  const name = file.name ?? 'file';
  if (file.is_external === true || !isSlacks(url, api.config.api)) {
    return { id, name, type, size, url: file.is_external && /^https?:\/\//.test(url) ? url : undefined };
  }
  const download = async (signal: AbortSignal): Promise<Response> => {
    const headers = { authorization: `Bearer ${api.config.token}` };
    const response = await api.tools.http.download(url, { headers, signal, ...REDIRECTIONS });
    const isLoginPage = response.headers.get('content-type')?.startsWith('text/html') && type !== 'text/html';
    if (!isLoginPage) return response;
    await response.body?.cancel();
    return Response.error();
  };
  return { id, name, type, size, download };
}

/** An event may have only a file's id. */
async function complete(api: WebApi, shared: SharedFile): Promise<SharedFile> {
  const answer = await api
    .get('files.info', { file: shared.id })
    .catch(() => api.tools.signal.throwIfAborted());
  return answer?.file ?? shared;
}

/** Gives Slack a file's bytes, and resolves to its id. */
export async function sendBytes(
  api: WebApi,
  { name, size, content }: FileContent & { size: number },
): Promise<string> {
  const place = await api.call('files.getUploadURLExternal', { filename: name, length: size });
  const { upload_url: url = '', file_id: id } = place;
  if (!id || !isSlacks(url, api.config.api)) throw new Refused("The address for the upload is not Slack's.");
  const { ok, status, retryAfterMs } = await api.tools.http.request(url, { file: { content, size } });
  if (ok) return id;
  if (status === 429) throw new TryAgain(RATE_LIMIT, retryAfterMs);
  const reason = `Slack did not take the file (HTTP ${status})`;
  throw status >= 500 ? new Error(reason) : new Refused(reason);
}

/** The `ts` of the message that shows a file in a channel, once there is one. */
export async function awaitShare(api: WebApi, file: string, channel: string): Promise<string | undefined> {
  for (const ms of SHARE_WAITS_MS) {
    await sleep(ms, undefined, { signal: api.tools.signal });
    const shared = (await api.get('files.info', { file }).catch(unless(Refused)))?.file;
    const ts = (shared?.shares?.public?.[channel] ?? shared?.shares?.private?.[channel])?.[0]?.ts;
    if (ts ?? !shared) return ts;
  }
  return undefined;
}
