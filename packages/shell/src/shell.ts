import { setTimeout as sleep } from 'node:timers/promises';
import {
  ChatError,
  type ChatMessage,
  type Command,
  type Deletion,
  type Endpoint,
  maskedMessage,
  type MessageHolder,
  remainsOf,
  SerialQueue,
} from '@chat/api';
import { CommandTable } from './command-table.js';
import { basicCommands } from './commands/basic.js';
import { type Link, talkCommands } from './commands/talk.js';
import { Console, type ConsoleHost, type Streams } from './console.js';
import { messageLine } from './layout.js';

const AT_ONCE = 64;
const CLOSE_GRACE_MS = 500;
/** What somebody who has not read for a while is still shown. The broker says how many came before. */
const CATCH_UP = { maxCount: 1_000, maxAgeMs: Infinity };

/** What a shell gets from the program that runs it. */
export interface ShellHost extends ConsoleHost {
  /** Of its endpoint. Default: `shell`. */
  readonly id?: string | undefined;
  /** Every command that can be typed, given the shell's own. */
  readonly commands: (own: readonly Command[]) => readonly Command[];
  readonly link: Link;
  /** Finds the message that this one answers. */
  readonly parentOf?: (message: ChatMessage) => Promise<ChatMessage | undefined>;
}

/** What deletions have left of a message that waits to be shown. */
interface Queued {
  message: ChatMessage | undefined;
  isParentGone: boolean;
}

/** A console, the commands that need no hub, and the endpoint that shows messages. */
export class Shell implements MessageHolder {
  readonly console: Console;
  readonly table: CommandTable;
  readonly commands: readonly Command[];
  readonly endpoint: Endpoint;
  /** The id of the latest message that was typed here, came back, and is printed. */
  lastEcho: string | undefined;
  readonly #unwritten = new Set<(error: ChatError) => void>();
  /** Where messages wait, in order, while a reply's parent is looked up or the output is behind. */
  readonly #queue = new SerialQueue();
  readonly #queued = new Set<Queued>();
  #isClosed = false;

  constructor(
    streams: Streams,
    private readonly host: ShellHost,
  ) {
    const { id = 'shell', remote, commands, link } = host;
    this.table = new CommandTable(() => commands(this.commands));
    this.console = new Console(streams, this.table, host);
    this.commands = [
      ...talkCommands(id, this.console.session, link),
      ...basicCommands(this.table, () => this.console.exit(), remote !== undefined),
    ];
    const { health, reportsStalls } = this.console.output;
    const catchUp = reportsStalls ? CATCH_UP : undefined;
    this.endpoint = { id, echo: true, concurrency: AT_ONCE, catchUp, health, listener: this };
  }

  readonly onMessage = (message: ChatMessage): Promise<void> => {
    const isFree = this.#queue.isIdle && this.console.output.stream.writableLength === 0;
    if (isFree && message.replyTo === undefined) return this.#show(message, undefined);
    const queued: Queued = { message, isParentGone: false };
    this.#queued.add(queued);
    return this.#queue.run(async () => {
      const parent = await this.host.parentOf?.(message);
      this.#queued.delete(queued);
      if (queued.message) await this.#show(queued.message, queued.isParentGone ? undefined : parent);
    });
  };

  forget({ deletes }: Deletion): void {
    for (const queued of this.#queued) {
      queued.message &&= remainsOf(queued.message, (id) => id === deletes);
      queued.isParentGone ||= queued.message?.replyTo === deletes;
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.console.close();
    if (this.#unwritten.size === 0) return;
    await Promise.race([this.console.output.flushed, sleep(CLOSE_GRACE_MS)]);
    for (const reject of this.#unwritten) reject(closed());
  }

  #show(message: ChatMessage, parent: ChatMessage | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) throw closed();
      const { console } = this;
      if (message.senderId === this.endpoint.id) this.lastEcho = message.id;
      const shown = this.host.mask ? maskedMessage(message, this.host.mask) : message;
      const line = messageLine(shown, console.session.room, { paint: console.paint, parent });
      if (line === undefined) return resolve();
      this.#unwritten.add(reject);
      void console.write(line).then((isWritten) => {
        this.#unwritten.delete(reject);
        if (isWritten) resolve();
        else reject(new ChatError('CLOSED', "The shell's output is closed."));
      });
    });
  }
}

function closed(): ChatError {
  return new ChatError('CLOSED', 'The shell has stopped, so the message was not shown.');
}
