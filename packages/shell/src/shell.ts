import { setTimeout as sleep } from 'node:timers/promises';
import { ChatError, type ChatMessage, type Command, type Endpoint, type Send } from '@chat/api';
import { CommandTable } from './command-table.js';
import { basicCommands } from './commands/basic.js';
import { talkCommands } from './commands/talk.js';
import { Console, type Streams } from './console.js';
import { messageLine } from './layout.js';

const ID = 'shell';
const AT_ONCE = 64;
const CLOSE_GRACE_MS = 500;

/** The shell's way into the chat. */
export interface Link {
  readonly send: Send;
  /** For completion. */
  readonly rooms?: () => readonly string[];
}

/** What a shell draws on. */
export interface Surroundings {
  /** Every command that can be typed, given the shell's own. */
  readonly commands: (own: readonly Command[]) => readonly Command[];
  readonly link: () => Link;
  readonly onExit: () => void;
}

/** A console, the commands that need no hub, and the endpoint that shows messages. */
export class Shell {
  readonly console: Console;
  readonly table: CommandTable;
  readonly commands: readonly Command[];
  readonly endpoint: Endpoint;
  /** The id of the latest message that was typed here, came back, and is printed. */
  lastEcho: string | undefined;
  readonly #unwritten = new Set<(error: ChatError) => void>();
  #isClosed = false;

  constructor(streams: Streams, { commands, link, onExit }: Surroundings) {
    this.table = new CommandTable(() => commands(this.commands));
    this.console = new Console(streams, this.table, onExit);
    this.commands = [
      ...talkCommands(ID, this.console.session, link),
      ...basicCommands(this.table, () => this.console.exit()),
    ];
    const { health } = this.console.output;
    this.endpoint = { id: ID, echo: true, concurrency: AT_ONCE, health, listener: this };
  }

  readonly onMessage = (message: ChatMessage): Promise<void> =>
    new Promise((resolve, reject) => {
      if (this.#isClosed) throw closed();
      const { console } = this;
      if (message.senderId === ID) this.lastEcho = message.id;
      this.#unwritten.add(reject);
      void console.write(messageLine(message, console.session.room, console.paint)).then((isWritten) => {
        this.#unwritten.delete(reject);
        if (isWritten) resolve();
        else reject(new ChatError('CLOSED', "The shell's output is closed."));
      });
    });

  async close(): Promise<void> {
    this.#isClosed = true;
    this.console.close();
    if (this.#unwritten.size === 0) return;
    await Promise.race([this.console.output.flushed, sleep(CLOSE_GRACE_MS)]);
    for (const reject of this.#unwritten) reject(closed());
  }
}

function closed(): ChatError {
  return new ChatError('CLOSED', 'The shell has stopped, so the message was not shown.');
}
