import { ChatBroker, ChatError, ChatJournal, type Command, type EndpointStatus } from '@chat/api';
import { commandsOf } from '../arguments.js';
import { oneLine } from '../layout.js';
import { type Needs, unavailable, whyAbsent } from './needs.js';
import { statusScreen, wholeStatus } from './status-screen.js';

const STORING = 'Messages are being stored in the journal.';

/** `status` and `forget`. */
export function deliveryCommands(needs: Needs): Command[] {
  const { status, broker } = needs;
  const noBroker = (): never => unavailable('Nothing is being delivered', needs, ChatBroker);
  const running = (): ChatBroker => broker.current ?? noBroker();
  const endpoints = (): readonly EndpointStatus[] => running().status().endpoints;
  const notStoring = (): string => oneLine(`Messages are not being stored: ${whyAbsent(needs, ChatJournal)}`);
  return commandsOf('chat', {
    status: {
      usage: '[--all|--json|--check]',
      summary: "Shows outages, and each endpoint's counts",
      run([form], print) {
        const { problems, brokenBundles, delivery = noBroker() } = status.report();
        const isTold = problems.some(({ text }) => text.includes('not being stored'));
        const storage = delivery.journal.state === 'storing' ? [STORING] : isTold ? [] : [notStoring()];
        const facts = { ...delivery, problems, storage };
        const faults = problems.flatMap(({ level, text }) => (level === 'fault' ? text : []));
        if (form === '--check' && faults.length > 0) throw new ChatError('UNHEALTHY', faults.join('\n'));
        if (form === '--check') return print('All that is configured works.');
        if (form !== '--json') return print(form ? wholeStatus(facts) : statusScreen(facts));
        const hints = problems.flatMap(({ level, text }) => (level === 'hint' ? text : []));
        print(JSON.stringify({ ...delivery, brokenBundles, problems: faults, hints }, withoutZeros));
      },
    },
    forget: {
      usage: 'ID',
      summary: 'Drops an away endpoint and its backlog',
      complete: () => endpoints().flatMap(({ id, state }) => (state === 'away' ? id : [])),
      async run([typed = ''], print) {
        const id = typed.trim();
        const waiting = endpoints().find((each) => each.id === id)?.waiting ?? 0;
        await running().forget(id);
        print(`Forgot ${id}. Waiting messages dropped: ${waiting}.`);
      },
    },
  });
}

/** Two counts are shown only when there is something to count. */
function withoutZeros(key: string, value: unknown): unknown {
  return value === 0 && (key === 'abandoned' || key === 'dropped') ? undefined : value;
}
