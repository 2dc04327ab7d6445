import { ChatBroker, ChatError, ChatJournal, type Command, type Components, type Optional } from '@chat/api';
import { whyAbsent } from '../absence.js';
import { wordCommand } from '../arguments.js';
import { oneLine, table } from '../layout.js';

interface Needs {
  readonly components: Components;
  readonly broker: Optional<ChatBroker>;
}

/** A line for each endpoint that is not up, of all or of those `among`. */
export function endpointProblems(broker: ChatBroker | undefined, among?: readonly unknown[]): string[] {
  return (broker?.status().endpoints ?? []).flatMap(({ id, state, reason }) => {
    if (state === 'up' || among?.includes(id) === false) return [];
    if (state !== 'away') return oneLine(`${id} is ${state}${reason ? `: ${reason}` : ''}`);
    return oneLine(`${id} is away, and its messages wait. If it is gone for good: forget ${id}`);
  });
}

/** `status` and `forget`. */
export function deliveryCommands({ components, broker }: Needs): Command[] {
  const running = (): ChatBroker => {
    if (broker.current) return broker.current;
    const reason = whyAbsent(components, ChatBroker, '@chat/broker');
    throw new ChatError('UNAVAILABLE', `Nothing is being delivered: ${reason}`);
  };
  return [
    wordCommand({
      scope: 'chat',
      name: 'status',
      summary: "Shows each endpoint's health and counts",
      run(_, print) {
        const { endpoints: unsorted, journal } = running().status();
        const endpoints = unsorted.toSorted((a, b) => a.id.localeCompare(b.id, 'en'));
        print(
          table([
            ['Endpoint', 'State', 'Accepted', 'Delivered', 'Waiting', 'Refused', 'Skipped'],
            ...endpoints.map(({ id, state, accepted, delivered, waiting, refused, skipped }) => [
              id,
              state,
              accepted,
              delivered,
              waiting,
              refused,
              skipped,
            ]),
          ]),
        );
        for (const problem of endpointProblems(running())) print(problem);
        for (const { id, lastRefusal } of endpoints) {
          if (lastRefusal !== undefined) print(oneLine(`${id} last refused a message with: ${lastRefusal}`));
        }
        if (journal.state === 'storing') return print('Messages are being stored in the journal.');
        const reason = journal.reason ?? whyAbsent(components, ChatJournal, '@chat/journal');
        print(oneLine(`Messages are not being stored: ${reason}`));
      },
    }),
    {
      scope: 'chat',
      name: 'forget',
      usage: 'ID',
      summary: 'Drops an away endpoint and its backlog',
      complete: () =>
        running()
          .status()
          .endpoints.flatMap(({ id, state }) => (state === 'away' ? id : [])),
      async run(rest, print) {
        const id = rest.trim();
        if (!id) throw new ChatError('USAGE', 'Usage: forget ID');
        const { endpoints } = running().status();
        await running().forget(id);
        print(
          `Forgot ${id}. Waiting messages dropped: ${endpoints.find((each) => each.id === id)?.waiting ?? 0}.`,
        );
      },
    },
  ];
}
