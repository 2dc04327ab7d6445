import type { Socket } from 'node:net';

/** What `chat-all shell` says first. */
export interface Hello {
  readonly cwd: string;
  /** One command to run. Without any words, lines are read until the input ends. */
  readonly words: readonly string[];
  /** Absent unless input and output are both a terminal. */
  readonly terminal?: { readonly TERM?: string; readonly NO_COLOR?: string };
  /** The width of each stream that is a terminal, also where there is no prompt. */
  readonly widths?: { readonly output?: number; readonly errors?: number };
}

/** From `chat-all shell` to the hub. A field that the other side does not know is ignored. */
export interface ClientFrame {
  readonly hello?: Hello;
  /** Keys or piped text, as they came. */
  readonly input?: string;
  readonly columns?: number;
  readonly end?: true;
}

/** From the hub to `chat-all shell`. The first one is empty, and shows that the hub answers. */
export interface HubFrame {
  readonly output?: string;
  readonly errors?: string;
  /** The exit status. Nothing follows it. */
  readonly exit?: number;
}

/** One line of JSON. */
export function encode(frame: ClientFrame | HubFrame): string {
  return `${JSON.stringify(frame)}\n`;
}

/** Reads only as fast as the frames are taken, so a slow reader makes the writer wait. Throws for a longer one. */
export async function* framesOf<Frame>(socket: Socket, longest = Infinity): AsyncGenerator<Frame, void> {
  let partial = '';
  for await (const chunk of socket.setEncoding('utf8') as AsyncIterable<string>) {
    const [first = '', ...others] = chunk.split('\n');
    const lines = [partial + first, ...others];
    partial = lines.pop() ?? '';
    if (partial.length > longest) throw new RangeError('A frame is too long.');
    for (const line of lines) yield JSON.parse(line) as Frame;
  }
}
