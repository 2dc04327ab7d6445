import { ChatError, type ChatHistory, type Command, type Optional } from '@chat/api';
import type { Broker } from './broker.js';
import { explain } from './tracing/explain.js';

/** `trace` and `move`, which need to look inside the mailboxes. */
export function brokerCommands(
  broker: Broker,
  history: Optional<ChatHistory>,
  mask: (text: string) => string,
): Command[] {
  return [
    {
      scope: 'chat',
      name: 'trace',
      usage: 'ID|WORDS',
      summary: 'Tells what became of a message',
      async run(rest, print) {
        if (!rest.trim()) throw new ChatError('USAGE', 'Usage: trace ID|WORDS');
        print(mask(await explain(rest.trim(), broker.mailboxes, history.current, mask)));
      },
    },
    {
      scope: 'chat',
      name: 'move',
      usage: 'OLD NEW',
      summary: "Hands an away endpoint's backlog to another",
      complete: (before) =>
        [...broker.mailboxes.values()]
          .filter(({ listener, durable }) => (before.length === 0 ? !listener : listener && durable))
          .map(({ id }) => id),
      async run(rest, print, caller) {
        const words =
          caller.words ?? Array.from(rest.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);
        const [from, to, more] = words;
        if (!from || !to || more) throw new ChatError('USAGE', 'Usage: move OLD NEW');
        print(`Messages moved to ${to}: ${await broker.move(from, to)}. Forgot ${from}.`);
      },
    },
  ];
}
