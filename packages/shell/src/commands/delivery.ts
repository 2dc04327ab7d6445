import {
  type BrokerStatus,
  ChatBroker,
  ChatError,
  ChatJournal,
  type Command,
  type Components,
  type Problem,
} from '@chat/api';
import { wordCommand } from '../arguments.js';
import { oneLine } from '../layout.js';
import { whyAbsent } from '../missing-service.js';
import { statusScreen, wholeStatus } from './status-screen.js';
import type { Needs } from './needs.js';

const STATUS_FORMS = ['--all', '--json', '--check'];

/** `status` and `forget`. */
export function deliveryCommands({ status, components, broker }: Needs): Command[] {
  const noBroker = (): never => {
    const reason = whyAbsent(components, ChatBroker, '@chat/broker');
    throw new ChatError('UNAVAILABLE', `Nothing is being delivered: ${reason}`);
  };
  const running = (): ChatBroker => broker.current ?? noBroker();
  return [
    wordCommand({
      scope: 'chat',
      name: 'status',
      usage: '[--all|--json|--check]',
      summary: "Shows outages, and each endpoint's counts",
      complete: () => STATUS_FORMS,
      run([form], print) {
        if (form !== undefined && !STATUS_FORMS.includes(form)) {
          throw new ChatError('USAGE', 'Usage: chat:status [--all|--json|--check]');
        }
        const { problems, brokenBundles, delivery = noBroker() } = status.report();
        const facts = { ...delivery, problems, storage: storageOf(delivery, problems, components) };
        const faults = problems.flatMap(({ level, text }) => (level === 'fault' ? text : []));
        if (form === '--check' && faults.length > 0) throw new ChatError('UNHEALTHY', faults.join('\n'));
        if (form === '--check') return print('All that is configured works.');
        if (form !== '--json') return print(form ? wholeStatus(facts) : statusScreen(facts));
        const hints = problems.flatMap(({ level, text }) => (level === 'hint' ? text : []));
        print(JSON.stringify({ ...delivery, brokenBundles, problems: faults, hints }, withoutZeros));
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

function storageOf(
  { journal }: BrokerStatus,
  problems: readonly Problem[],
  components: Components,
): string[] {
  if (journal.state === 'storing') return ['Messages are being stored in the journal.'];
  if (problems.some(({ text }) => text.includes('not being stored'))) return [];
  return [oneLine(`Messages are not being stored: ${whyAbsent(components, ChatJournal, '@chat/journal')}`)];
}

/** Two counts are shown only when there is something to count. */
function withoutZeros(key: string, value: unknown): unknown {
  return value === 0 && (key === 'abandoned' || key === 'dropped') ? undefined : value;
}
