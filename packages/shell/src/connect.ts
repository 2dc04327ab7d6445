import { type Channel, type Command, routeTo, type Send } from '@chat/api';
import type { Streams } from './shell.js';

/** Where a shell reads and writes, and what else it can do. */
export interface ShellOptions extends Streams {
  /** Besides `send`, `me`, `nick`, `room`, `help`, `echo` and `exit`. */
  readonly commands?: readonly Command[] | undefined;
  /** Called for `exit`, Ctrl-C, Ctrl-D and the end of input. Messages are still shown until `close`. */
  readonly onExit?: (() => void) | undefined;
}

/** Runs a shell without a hub. What is typed with `send` goes to `send`; the listener prints messages. */
export async function connectShell(options: ShellOptions, send: Send): Promise<Channel> {
  const { commands = [] } = options;
  const { Shell } = await import('./shell.js');
  const shell = new Shell(options, {
    id: 'shell',
    commands: (own) => [...own, ...commands],
    send,
    onExit: () => options.onExit?.(),
  });
  void shell.read();
  const endpoints = [shell.view.endpoint];
  return { listener: routeTo(() => endpoints), endpoints, close: () => shell.close() };
}
