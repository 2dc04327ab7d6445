import { Failure, ifUnknown, type Message } from './wire.js';

const REQUEST_MS = 15_000;
const UPLOAD_MS = 10 * 60_000;

type Query = Readonly<Record<string, string | number | undefined>>;

interface Write {
  readonly method: 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  readonly json?: object;
  readonly files?: readonly File[];
  /** Sent again with the same key, a post or an edit is not doubled. */
  readonly key?: string;
  readonly signal?: AbortSignal;
  /** Is told how much of the files has gone, from 0 to 1. */
  readonly progress?: (share: number) => void;
}

/** The hub's HTTP API, under one token. */
export class Api {
  /** As a client with a name, the page's posts reach every script. What no header can hold makes a wrong token. */
  readonly credential: string;

  constructor(token: string) {
    this.credential = `${token.replace(/[^!-~]/g, '?')}:page`;
  }

  /** Rejects with a `Failure`. It does not use `fetch`, which cannot tell how far an upload is. */
  ask<T>(path: string, write?: Write): Promise<T> {
    const { method = 'GET', json, files = [], key, signal, progress } = write ?? {};
    const request = new XMLHttpRequest();
    request.open(method, path);
    request.timeout = files.length > 0 ? UPLOAD_MS : REQUEST_MS;
    request.setRequestHeader('authorization', `Bearer ${this.credential}`);
    if (key) request.setRequestHeader('idempotency-key', key);
    if (files.length > 0) request.upload.onprogress = ({ loaded, total }) => progress?.(loaded / total);
    signal?.throwIfAborted();
    signal?.addEventListener('abort', () => request.abort());
    request.send(files.length > 0 ? formOf(json, files) : JSON.stringify(json));
    return new Promise((resolve) => (request.onloadend = resolve)).then(() => answerOf(request) as T);
  }

  /** Each message as it stands now. */
  history(query: Query): Promise<Message[]> {
    return this.ask(`api/history?${queryOf({ ...query, full: 'true', current: 'true' })}`);
  }

  /** Undefined if the hub does not have it. */
  find(id: string): Promise<Message | undefined> {
    return this.ask<Message>(`${messagePath(id)}?full=true&current=true`).catch(ifUnknown);
  }

  /** A deleted message keeps its place in the history. One that is only out of reach, as the journal is stopped, has none. */
  async isDeleted(id: string): Promise<boolean> {
    if (await this.find(id)) return false;
    return (await this.history({ after: id, limit: 1 }).catch(ifUnknown)) !== undefined;
  }
}

/** What follows `?` or `#` in an address, without the empty values. */
export function queryOf(query: Query): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  return new URLSearchParams(given).toString();
}

export function messagePath(id: string): string {
  return `api/message/${encodeURIComponent(id)}`;
}

/** The fields go as JSON, because a form would change the text's line ends. */
function formOf(json: unknown, files: readonly File[]): FormData {
  const form = new FormData();
  form.append('payload', JSON.stringify(json));
  for (const file of files) form.append('file', file);
  return form;
}

function answerOf(request: XMLHttpRequest): unknown {
  const { status, responseText } = request;
  const type = request.getResponseHeader('content-type') ?? '';
  if (status === 200 && type.startsWith('text/plain')) return responseText;
  if (status === 413 && !type.includes('json'))
    throw new Failure(status, 'TOO_LARGE', 'The proxy in front of the hub takes nothing this large.');
  // All else that is not JSON comes from a proxy, or from a portal in front of the network.
  if (!type.includes('json')) throw new Failure(0, 'UNREACHABLE', 'The hub does not answer.');
  const answer: unknown = JSON.parse(responseText);
  if (status === 200) return answer;
  const { code, message } = answer as Failure;
  throw new Failure(status, code, message);
}
