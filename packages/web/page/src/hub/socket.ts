import { changed } from '../state/changes.js';
import type { Api } from './api.js';

/** The server speaks at once, and then gives a sign of life at least every 15 s. */
const SILENCE_MS = { first: 10_000, later: 40_000 };
const PAUSE_MS = { first: 250, longest: 4_000 };

/** One of the page's WebSockets. The page is drawn anew after `frame` and `lost`. */
interface Subscription {
  /** Asked before each attempt. */
  path(): string | Promise<string>;
  frame(value: unknown): void;
  /** `error` is what `path` has thrown. */
  lost(error?: unknown): void;
}

/** Keeps a WebSocket open until the result is called. Unlike streams, WebSockets do not use up a browser's six connections. */
export function subscribe({ credential }: Api, subscription: Subscription): () => void {
  const bearer = btoa(credential).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  let socket: WebSocket | undefined;
  let timer: number | undefined;
  let pause = PAUSE_MS.first;

  // Frames that have piled up are taken together, and so drawn once. A timer would be held back in a hidden tab.
  const frames: string[] = [];
  const turn = new MessageChannel();
  turn.port1.onmessage = takeFrames;

  function takeFrames(): void {
    for (const frame of frames.splice(0)) subscription.frame(JSON.parse(frame));
    changed();
  }

  function close(): void {
    clearTimeout(timer);
    if (socket) socket.onclose = socket.onmessage = null;
    socket?.close();
  }

  function lose(error?: unknown): void {
    takeFrames();
    close();
    timer = setTimeout(attempt, pause);
    pause = Math.min(PAUSE_MS.longest, pause * 2);
    subscription.lost(error);
  }

  function open(path: string): void {
    const address = new URL(path, location.href).href.replace(/^http/, 'ws');
    socket = new WebSocket(address, ['chat', `bearer.${bearer}`]);
    timer = setTimeout(lose, SILENCE_MS.first);
    socket.onclose = () => lose();
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      clearTimeout(timer);
      timer = setTimeout(lose, SILENCE_MS.later);
      pause = PAUSE_MS.first;
      if (frames.push(data) === 1) turn.port2.postMessage(null);
    };
  }

  function attempt(): void {
    Promise.resolve(subscription.path()).then(open).catch(lose);
  }

  attempt();
  return close;
}
