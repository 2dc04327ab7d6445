import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Message, Outage } from '../hub/wire.js';
import { attach } from '../state/sending.js';
import type { Session } from '../state/session.js';
import { markdownOf, summaryOf } from '../text/spans.js';
import { ActionDialog } from './actions.js';
import { Composer } from './composer.js';
import { Memo } from './memo.js';
import { MessageList } from './message-list.js';
import { People, Rooms, useMembers } from './sides.js';
import type { Action, View } from './view.js';

const TYPING_PAUSE_MS = 250;

/** The chat view: rooms, the list with search and the box, and who is here. */
export function Chat({ session, timeline }: Pick<View, 'session' | 'timeline'>): VNode {
  const { notifier, drafts, shown } = session;
  const box = useRef<HTMLTextAreaElement>(null);
  const [asked, setAsked] = useState<{ action: Action; message: Message }>();
  const [showsPeople, setShowsPeople] = useState(matchMedia('(width >= 64rem)').matches);

  const obey: View['obey'] = (task) => {
    box.current?.focus();
    session.tell(undefined);
    try {
      task();
    } catch (error) {
      session.complain(error);
    }
  };
  const act: View['act'] = (action, message) => {
    if (action === 'reply') obey(() => drafts.reply(message.gateway, message.id));
    else if (action === 'edit') obey(() => drafts.edit(message.gateway, message.id, markdownOf(message)));
    else setAsked({ action, message });
  };
  const addFiles = (list: FileList | undefined, event: Event): void => {
    if (!list?.length) return;
    event.preventDefault();
    obey(() => attach(session, list));
  };
  const view = { session, timeline, act, obey };
  const members = useMembers(view, showsPeople);

  return (
    <section
      class="chat"
      aria-labelledby="room-title"
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => addFiles(event.dataTransfer?.files, event)}
      // Text from an office program comes with a picture of itself.
      onPaste={(event) =>
        event.clipboardData?.getData('text/plain') || addFiles(event.clipboardData?.files, event)
      }
    >
      <Rooms session={session} />
      <div class="room">
        <div class="room-head">
          <h2 id="room-title">{shown.search ? 'Search results' : shown.room}</h2>
          {notifier.isOffered && (
            <button
              id="notify"
              class="quiet"
              aria-pressed={notifier.isOn}
              title="Get a notification when somebody writes your name"
              onClick={() => void notifier.toggle().catch(session.complain)}
            >
              Notify me
            </button>
          )}
          <button class="quiet" aria-pressed={showsPeople} onClick={() => setShowsPeople(!showsPeople)}>
            People
          </button>
          <Search session={session} />
        </div>
        <div class="outages" data-tone="wait" role="status">
          {troublesOf(session).map((line) => (
            <p key={line}>{line}</p>
          ))}
        </div>
        <div class="middle">
          <MessageList {...view} />
          {showsPeople && <Memo shows={[members]} draw={() => <People lists={members} />} />}
        </div>
        <div class="unseen" aria-live="polite">
          {notifier.announced.map((message) => (
            <p key={message.id}>{`${message.username}: ${summaryOf(message)}`}</p>
          ))}
        </div>
        <Composer {...view} box={box} members={members} />
      </div>
      {asked && <ActionDialog key={asked.action} {...view} {...asked} close={() => setAsked(undefined)} />}
    </section>
  );
}

/** A search is one step in the browser's history, however its words change. */
function Search({ session }: { session: Session }): VNode {
  const { shown } = session;
  const [typed, setTyped] = useState('');
  const search = typed.trim();
  useLayoutEffect(() => void (search === (shown.search ?? '') || setTyped(shown.search ?? '')), [shown]);
  useLayoutEffect(() => {
    if (search === (shown.search ?? '')) return undefined;
    const go = (): void => session.go({ room: shown.room, search }, shown.search !== undefined);
    const timer = setTimeout(go, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed, shown]);
  return (
    <div role="search">
      <input
        type="search"
        aria-label="Search all rooms"
        placeholder="Search"
        maxLength={200}
        autocomplete="off"
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
    </div>
  );
}

function troublesOf({ connection, refusal, outages, shown }: Session): string[] {
  if (connection === 'blocked') {
    return [
      'The hub answers, but no WebSocket gets through, so new messages come late and changes only with a reload. ' +
        'A proxy must pass on the headers Upgrade and Connection. Or too many pages are open.',
    ];
  }
  if (connection === 'lost' && refusal) return [refusal];
  return outages.filter(({ rooms }) => rooms?.includes(shown.room) ?? true).map(lineOf);
}

function lineOf({ name, isBroker, waiting = 0, reason }: Outage): string {
  if (isBroker) return "Nothing is relayed, as the hub's broker is not running. What you write waits here.";
  const count = waiting === 1 ? '1 message waits' : `${waiting.toLocaleString()} messages wait`;
  return `${name} is away. ${waiting === 0 ? 'What you write will wait' : count} for it.${reason ? ` (${reason})` : ''}`;
}
