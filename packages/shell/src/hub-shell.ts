import { join } from 'node:path';
import { ChatError, Command, type Injected, type Logger, many, type MessageDraft } from '@chat/api';
import { NEEDS } from './commands/needs.js';
import { roomsInUse } from './commands/rooms.js';
import type { Streams } from './console.js';
import { HistoryFile } from './history-file.js';
import type { LineHistory } from './line-editor.js';
import { CHAT } from './names.js';
import { keepingOf } from './secrets.js';
import { Shell, type ShellHost } from './shell.js';
import { parentOf } from './stored-messages.js';

const ECHO_POLL_MS = 50;

/** What a component needs to run shells. Only the host is mandatory, so they answer whatever else is stopped. */
export const SHELL_NEEDS = { ...NEEDS, commands: many(Command) };

export type HubServices = Injected<typeof SHELL_NEEDS>;

/** A shell with the hub's commands, which reads its first line once the hub has started. */
export function startHubShell(
  streams: Streams,
  services: HubServices,
  { log, ...host }: Pick<ShellHost, 'id' | 'remote' | 'onExit'> & { readonly log: Logger },
): Shell {
  const { hub, components, configuration, commands, broker, history } = services;

  const noBroker = (): never => {
    const isThere = components.list().some(({ name }) => name === CHAT);
    const reason = isThere ? components.diagnose(CHAT) : undefined;
    throw new ChatError('UNAVAILABLE', `Not sent: ${reason ?? 'the hub is stopping'}`);
  };
  const send = async (draft: MessageDraft): Promise<void> => {
    const { message, dropped } = await (broker.current ?? noBroker()).submit(draft);
    if (dropped !== undefined) throw new ChatError('DROPPED', `Not sent, as ${dropped}.`);
    // Behind a backlog, the message would print after the next command's output.
    while (shell.lastEcho !== message.id && broker.current) {
      if (await broker.current.drain({ id: shell.endpoint.id, timeoutMs: ECHO_POLL_MS })) break;
    }
  };

  const openHistory = (): LineHistory => {
    const file = new HistoryFile(join(hub.dataDir, 'shell-history'), log);
    const add = (line: string): boolean => {
      const keeping = keepingOf(line, shell.table, configuration);
      if (keeping === 'store') file.add(line);
      return keeping !== 'drop';
    };
    return { lines: file.lines, add };
  };

  const shell = new Shell(streams, {
    ...host,
    mask: (text) => hub.mask(text),
    // The terminal's own commands are among the services. An attached shell puts its own in their place.
    commands: (own) => (host.remote ? [...own, ...commands.current] : commands.current),
    link: { send, rooms: () => roomsInUse(broker.current) },
    parentOf: (message) => parentOf(message, history.current, hub.mask),
  });
  void hub.ready.then(() => shell.console.read(openHistory));
  return shell;
}
