import { join } from 'node:path';
import { ChatError, type Logger, type MessageDraft } from '@chat/api';
import type { Needs } from './commands/needs.js';
import { roomsInUse } from './commands/rooms.js';
import { parentOf } from './commands/stored.js';
import { HistoryFile } from './history-file.js';
import { CHAT } from './names.js';
import { keepingOf } from './secrets.js';
import { Shell, type ShellHost, type Streams } from './shell.js';

const ECHO_POLL_MS = 50;

/** A shell with the hub's commands, which reads its first line once the hub has started. */
export function startHubShell(
  streams: Streams,
  needs: Needs,
  { log, ...host }: Pick<ShellHost, 'id' | 'remote' | 'onExit'> & { readonly log: Logger },
): Shell {
  const { hub, components, configuration, commands, broker } = needs;

  const send = async (draft: MessageDraft): Promise<void> => {
    if (!broker.current) {
      const reason = components.list().some(({ name }) => name === CHAT)
        ? components.diagnose(CHAT)
        : undefined;
      throw new ChatError('UNAVAILABLE', `Not sent: ${reason ?? 'the hub is stopping'}`);
    }
    const { message, dropped } = await broker.current.submit(draft);
    if (dropped !== undefined) throw new ChatError('DROPPED', `Not sent, as ${dropped}.`);
    // Behind a backlog, the message would print after the next command's output.
    const isDrained = (): Promise<boolean> | true =>
      broker.current?.drain({ id: host.id, timeoutMs: ECHO_POLL_MS }) ?? true;
    while (shell.view.lastEcho !== message.id) if (await isDrained()) break;
  };

  const historyPath = join(hub.dataDir, 'shell-history');
  const shell: Shell = new Shell(streams, {
    ...host,
    send,
    mask: (text) => hub.mask(text),
    // The terminal's own commands are among the services. An attached shell puts its own in their place.
    commands: (own) => (host.remote ? [...own, ...commands.current] : commands.current),
    history: new HistoryFile(historyPath, log, (line) => keepingOf(line, shell.table, configuration)),
    rooms: () => roomsInUse(needs),
    parentOf: (message) => parentOf(message, needs),
  });
  void hub.ready.then(() => shell.read());
  return shell;
}
