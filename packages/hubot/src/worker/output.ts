// All that scripts say and print leaves the thread here, within bounds, so that none can flood the hub.
import { format } from 'node:util';
import { type LogLevel, MESSAGE_LIMITS } from '@chat/api';
import type { Said } from '../protocol.js';
import { actor } from './blame.js';
import { report } from './link.js';

/** Of messages, and of log entries, between two calls of `renewAllowance`. */
const ALLOWANCE = 200;
const LONGEST_ENTRY = 4000;

let used = { messages: 0, entries: 0 };

export function renewAllowance(): void {
  if (used.messages > ALLOWANCE + 1) report({ type: 'dropped', count: used.messages - ALLOWANCE - 1 });
  used = { messages: 0, entries: 0 };
}

/** Counts a message, and tells whether it may be sent. */
export function maySay(): boolean {
  const isAllowed = spend('messages');
  // The first is counted at once, because a script that floods may never get to the next renewal.
  if (used.messages === ALLOWANCE + 1) report({ type: 'dropped', count: 1 });
  return isAllowed;
}

export function say(said: Said): void {
  // One character too many is enough for the hub to refuse it.
  report({ type: 'say', said: { ...said, message: said.message.slice(0, MESSAGE_LIMITS.message + 1) } });
}

/** Counts and reports what a script wanted to say, and the hub cannot. */
export function drop(reason: string): void {
  report({ type: 'dropped', count: 1 });
  log('warn', `${who()}: ${reason}.`);
}

export function log(level: LogLevel, text: string): void {
  if (spend('entries')) report({ type: 'log', level, text: text.slice(0, LONGEST_ENTRY) });
}

/** The name of the script whose code is running. */
export function who(): string {
  return actor().script?.name ?? 'Hubot';
}

function spend(what: keyof typeof used): boolean {
  if (++used[what] === ALLOWANCE + 1) {
    const burst = `more than ${ALLOWANCE} ${what === 'entries' ? 'log entries' : what} in a row`;
    report({ type: 'log', level: 'warn', text: `${who()}: ${burst}. The rest are dropped.` });
  }
  return used[what] <= ALLOWANCE;
}

function writer(level: LogLevel): (...parts: unknown[]) => void {
  return (...parts) => log(level, `${who()}: ${format(...parts).trimEnd()}`);
}

/** Stands in for Hubot's pino. Hubot has a debug line for every message, so those are written only on request. */
export function createLogger(): object {
  const debug = /^(debug|trace)$/.test(process.env.HUBOT_LOG_LEVEL ?? '') ? writer('debug') : () => undefined;
  const [info, warn, error] = [writer('info'), writer('warn'), writer('error')];
  return { trace: debug, debug, info, warn, warning: warn, error, fatal: error, child: createLogger };
}

/** Sends a stream of `console` to the hub's log. A pino of a script's own follows, as it writes to a `write` that was replaced. */
export function capture(stream: NodeJS.WriteStream, level: LogLevel): void {
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
    writer(level)(Buffer.from(chunk).toString());
    const done = rest.at(-1);
    if (typeof done === 'function') process.nextTick(done);
    return true;
  };
}
