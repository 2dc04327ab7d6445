import { Remembered } from './remembered.js';

/** The fields of the API's messages that the page reads. A line from the server itself has no id. */
export interface Message {
  readonly id: string;
  readonly text: string;
  readonly username: string;
  readonly gateway: string;
  readonly account: string;
  readonly event: string;
  readonly timestamp: string;
  readonly parent_id: string;
  readonly network?: string;
  readonly replaces?: string;
  readonly deletes?: string;
  readonly edited?: string;
  readonly attachments?: readonly Attachment[];
  readonly formatted?: Formatted | undefined;
  readonly quote?: { readonly username: string; readonly text: string } | undefined;
}

export interface Formatted {
  readonly text: string;
  readonly spans: readonly Span[];
}

export interface Span {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly url?: string;
}

export interface Attachment {
  readonly name: string;
  readonly type: string;
  readonly size: number;
  /** Where this hub has it. */
  readonly path?: string;
  readonly url?: string;
  readonly spoiler?: boolean;
}

/** Whose token the page has. */
export interface Identity {
  readonly role: string;
  readonly name: string;
  readonly account: string;
  /** Absent for all rooms. */
  readonly rooms?: readonly string[];
  readonly maxFileBytes: number;
}

/** A request that failed, with words for the user. `code` is the API's, or `UNREACHABLE`. */
export class Failure extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

const REQUEST_MS = 15_000;
const UPLOAD_MS = 10 * 60_000;
/** The server sends a sign of life at least every 15 s. */
const SILENCE_MS = 40_000;
const LONGEST_PAUSE_MS = 4_000;

const retries = new EventTarget();

export const token = new Remembered('token');

/** As a client with a name, the page's posts reach every script. What no header can hold makes a wrong token. */
const credential = (): string => `${token.value.replace(/[^!-~]/g, '?')}:page`;

export function withQuery(
  path: string,
  query: Readonly<Record<string, string | number | undefined>>,
): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value ? [[name, String(value)]] : []));
  return `${path}?${new URLSearchParams(given).toString()}`;
}

/** A request other than a GET. */
export interface Write {
  readonly method: 'POST' | 'PATCH' | 'DELETE';
  readonly body?: string | FormData;
  /** Sent again with the same key, a post is not doubled. */
  readonly key?: string;
}

export async function ask<T>(path: string, write?: Write): Promise<T> {
  let response: Response | undefined;
  let answer: unknown;
  try {
    response = await fetch(path, {
      method: write?.method,
      body: write?.body,
      headers: {
        authorization: `Bearer ${credential()}`,
        ...(write?.key && { 'idempotency-key': write.key }),
      },
      signal: AbortSignal.timeout(write?.body instanceof FormData ? UPLOAD_MS : REQUEST_MS),
    });
    answer = await response.json();
  } catch {
    if (response?.status === 413)
      throw new Failure('TOO_LARGE', 'The proxy in front of the hub takes nothing this large.');
    throw new Failure('UNREACHABLE', 'The hub does not answer.');
  }
  if (response.ok) return answer as T;
  const { code, message } = answer as Failure;
  throw new Failure(code, message);
}

export function history(query: Readonly<Record<string, string | number | undefined>>): Promise<Message[]> {
  return ask(withQuery('api/history', { ...query, full: 'true' }));
}

export function messagePath(id: string): string {
  return `api/message/${encodeURIComponent(id)}`;
}

/** Undefined if the hub does not have it. */
export async function findMessage(id: string): Promise<Message | undefined> {
  try {
    return await ask<Message>(`${messagePath(id)}?full=true&current=true`);
  } catch (error) {
    if (error instanceof Failure && error.code === 'UNKNOWN_MESSAGE') return undefined;
    throw error;
  }
}

/** One of the page's WebSockets. */
export interface Subscription {
  /** Asked before each attempt. */
  path(): Promise<string>;
  frame(json: string): void;
  lost(error?: unknown): void;
}

/** Keeps a WebSocket open for good. Unlike streams, WebSockets do not use up a browser's six connections. */
export async function subscribe(subscription: Subscription): Promise<never> {
  for (let pause = 250; ; pause = Math.min(LONGEST_PAUSE_MS, pause * 2)) {
    try {
      await listen(await subscription.path(), (json) => {
        pause = 250;
        subscription.frame(json);
      });
      subscription.lost();
    } catch (error) {
      subscription.lost(error);
    }
    await new Promise<void>((resolve) => {
      const end = (): void => {
        retries.removeEventListener('now', end);
        resolve();
      };
      retries.addEventListener('now', end);
      setTimeout(end, pause);
    });
  }
}

/** Cuts the pause before the next attempt short. */
export function retryNow(): void {
  retries.dispatchEvent(new Event('now'));
}

/** Resolves when the socket has closed or fallen silent. */
function listen(path: string, frame: (json: string) => void): Promise<void> {
  const bearer = btoa(credential()).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  const socket = new WebSocket(new URL(path, location.href).href.replace(/^http/, 'ws'), [
    'chat',
    `bearer.${bearer}`,
  ]);
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(silence);
      socket.close();
      resolve();
    };
    let silence = setTimeout(end, SILENCE_MS);
    socket.onclose = end;
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      clearTimeout(silence);
      silence = setTimeout(end, SILENCE_MS);
      frame(data);
    };
  });
}
