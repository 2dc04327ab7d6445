import { Remembered } from './remembered.js';

/** The fields of the API's messages that the page reads. A line from the server itself has no id. */
export interface Message {
  readonly id: string;
  readonly text: string;
  readonly username: string;
  readonly gateway: string;
  readonly protocol: string;
  readonly account: string;
  readonly event: string;
  readonly timestamp: string;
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
/** The server sends a sign of life at least every 15 s. */
const SILENCE_MS = 40_000;
const LONGEST_PAUSE_MS = 4_000;

const waiting = new Set<() => void>();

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

export async function ask<T>(path: string, post?: { body: string; key: string }): Promise<T> {
  let response: Response;
  let answer: unknown;
  try {
    response = await fetch(path, {
      method: post ? 'POST' : 'GET',
      body: post?.body,
      headers: {
        authorization: `Bearer ${credential()}`,
        ...(post && { 'content-type': 'application/json', 'idempotency-key': post.key }),
      },
      signal: AbortSignal.timeout(REQUEST_MS),
    });
    answer = await response.json();
  } catch {
    throw new Failure('UNREACHABLE', 'The hub does not answer.');
  }
  if (response.ok) return answer as T;
  const { code, message } = answer as Failure;
  throw new Failure(code, message);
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
        waiting.delete(end);
        resolve();
      };
      waiting.add(end);
      setTimeout(end, pause);
    });
  }
}

/** Cuts the pause before the next attempt short. */
export function retryNow(): void {
  for (const end of waiting) end();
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
