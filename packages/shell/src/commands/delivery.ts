import {
  type BrokerStatus,
  ChatBroker,
  ChatError,
  ChatJournal,
  type Command,
  type Hub,
  type Optional,
} from '@chat/api';
import { wordCommand } from '../arguments.js';
import { oneLine } from '../layout.js';
import { whyAbsent } from '../missing-service.js';
import { brokenBundles, diagnoses, endpointProblems, type Setup, unusedComponents } from './findings.js';
import { type StatusReport, statusScreen, wholeStatus } from './status-screen.js';

const STATUS_FORMS = ['--all', '--json'];

interface Needs extends Setup {
  readonly hub: Hub;
  readonly broker: Optional<ChatBroker>;
}

/** `status` and `forget`. */
export function deliveryCommands(needs: Needs): Command[] {
  const { hub, components, broker } = needs;
  const running = (): ChatBroker => {
    if (broker.current) return broker.current;
    const reason = whyAbsent(components, ChatBroker, '@chat/broker');
    throw new ChatError('UNAVAILABLE', `Nothing is being delivered: ${reason}`);
  };
  return [
    wordCommand({
      scope: 'chat',
      name: 'status',
      usage: '[--all|--json]',
      summary: "Shows outages, and each endpoint's counts",
      complete: () => STATUS_FORMS,
      run([form], print) {
        if (form !== undefined && !STATUS_FORMS.includes(form)) {
          throw new ChatError('USAGE', 'Usage: chat:status [--all|--json]');
        }
        const status = running().status();
        const report = reportOn(status, needs);
        if (form !== '--json') return print(form ? wholeStatus(report) : statusScreen(report));
        const { problems } = report;
        print(JSON.stringify({ ...status, brokenBundles: hub.brokenBundles(), problems }));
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

function reportOn({ endpoints, journal, abandoned }: BrokerStatus, needs: Needs): StatusReport {
  const { hub, components } = needs;
  const journals = components.list().filter(({ provides }) => provides.includes(ChatJournal.id));
  // Outages first, as the screen has room for only a few problems.
  const problems = [
    ...endpointProblems(endpoints.filter(({ state }) => state !== 'away')),
    ...brokenBundles(hub),
    // A channel that did not start has no endpoint to show that.
    ...diagnoses(components, [...unusedComponents(needs), ...journals]),
    ...endpointProblems(endpoints.filter(({ state }) => state === 'away')),
  ];
  if (journal.state === 'storing') {
    return { problems, endpoints, abandoned, storage: ['Messages are being stored in the journal.'] };
  }
  const reason = oneLine(journal.reason ?? whyAbsent(components, ChatJournal, '@chat/journal'));
  // The journal's own errors begin with these words too.
  const notStored = `Messages are not being stored: ${reason.replace('messages are not being stored, because ', '')}`;
  const isChoice = journal.state === 'absent' && journals.length === 0;
  return isChoice
    ? { problems, endpoints, abandoned, storage: [notStored] }
    : { problems: [notStored, ...problems], endpoints, abandoned, storage: [] };
}
