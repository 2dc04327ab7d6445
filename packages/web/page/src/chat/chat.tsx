import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Message, Outage } from '../hub/wire.js';
import { attach } from '../state/sending.js';
import type { Session } from '../state/session.js';
import type { Timeline } from '../state/timeline.js';
import { markdownOf, summaryOf } from '../text/spans.js';
import { type Action, ActionDialog, type Asked } from './actions.js';
import { Composer } from './composer.js';
import { MessageList } from './message-list.js';
import { People, Rooms } from './sides.js';

const TYPING_PAUSE_MS = 250;
const MEMBERS_MS = 30_000;

/** The chat view: rooms, the list with search and the box, and who is here. */
export function Chat({ session, timeline }: { session: Session; timeline: Timeline }): VNode {
  const { notifier, connection, desk, shown } = session;
  const { room, search } = shown;
  const box = useRef<HTMLTextAreaElement>(null);
  const [asked, setAsked] = useState<Asked>();
  const [showsPeople, setShowsPeople] = useState(matchMedia('(width >= 64rem)').matches);

  const lastEvent = timeline.messages.findLast(({ event }) => event === 'join_leave')?.id;
  useEffect(() => {
    const load = (): void => void (document.hidden || session.loadMembers());
    // A flood of joins is one question.
    const soon = setTimeout(load, session.members ? 1_000 : 0);
    const timer = setInterval(load, MEMBERS_MS);
    return () => [soon, timer].forEach(clearTimeout);
  }, [room, lastEvent, showsPeople, connection.state, connection.outages.length]);

  const act = (action: Action, message: Message): void => {
    const { gateway, id } = message;
    if (action === 'reply') session.obey(() => desk.drafts.reply(gateway, id));
    else if (action === 'edit') session.obey(() => desk.drafts.edit(gateway, id, markdownOf(message)));
    else return setAsked({ action, message });
    box.current?.focus();
  };
  const addFiles = (list: FileList | null | undefined, event: Event): void => {
    if (!list?.length) return;
    event.preventDefault();
    box.current?.focus();
    session.obey(() => attach(session, Array.from(list)));
  };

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
          <h2 id="room-title">{search ? 'Search results' : room}</h2>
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
          <MessageList session={session} timeline={timeline} box={box} act={act} />
          {showsPeople && <People lists={session.members} />}
        </div>
        <div class="unseen" aria-live="polite">
          {notifier.announced.map((message) => (
            <p key={message.id}>{`${message.username}: ${summaryOf(message)}`}</p>
          ))}
        </div>
        <Composer session={session} timeline={timeline} box={box} act={act} addFiles={addFiles} />
      </div>
      {asked && <ActionDialog key={asked.action} session={session} asked={asked} ask={setAsked} />}
    </section>
  );
}

/** A search is one step in the browser's history, however its words change. */
function Search({ session }: { session: Session }): VNode {
  const { shown } = session;
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (field.current && field.current.value.trim() !== (shown.search ?? ''))
      field.current.value = shown.search ?? '';
    return () => clearTimeout(typing.current);
  }, [shown]);
  const typing = useRef(0);
  const search = (): void =>
    session.go({ room: shown.room, search: field.current?.value.trim() }, shown.search !== undefined);
  return (
    <div role="search">
      <input
        ref={field}
        type="search"
        aria-label="Search all rooms"
        placeholder="Search"
        maxLength={200}
        autocomplete="off"
        onInput={() => {
          clearTimeout(typing.current);
          typing.current = setTimeout(search, TYPING_PAUSE_MS);
        }}
      />
    </div>
  );
}

function troublesOf({ connection: { state, refusal, outages }, shown }: Session): string[] {
  if (state === 'blocked') {
    return [
      'The hub answers, but no WebSocket gets through, so new messages come late and changes only with a reload. ' +
        'A proxy must pass on the headers Upgrade and Connection. Or too many pages are open.',
    ];
  }
  if (state === 'lost' && refusal) return [refusal];
  return outages.filter(({ rooms }) => rooms?.includes(shown.room) ?? true).map(lineOf);
}

function lineOf({ name, isBroker, waiting = 0, reason }: Outage): string {
  if (isBroker) return "Nothing is relayed, as the hub's broker is not running. What you write waits here.";
  const count = waiting === 1 ? '1 message waits' : `${waiting.toLocaleString()} messages wait`;
  return `${name} is away. ${waiting === 0 ? 'What you write will wait' : count} for it.${reason ? ` (${reason})` : ''}`;
}
