import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Message } from '../hub/wire.js';
import { Memo } from './memo.js';
import { MessageRow } from './message.js';
import { PendingRow } from './pending.js';
import { useScrolling } from './scrolling.js';
import type { View } from './view.js';

/** The messages and the lines that wait. It is one stop for Tab, and the arrow keys lead through it. */
export function MessageList(view: View): VNode {
  const { session, timeline } = view;
  const { shown, outbox, unread } = session;
  const { messages, scope, isLoaded, hasEarlier, hasLater, problem } = timeline;
  const [activeId, setActiveId] = useState<string>();
  const scroller = useRef<HTMLDivElement>(null);
  const scrolling = useScrolling(scroller, view);
  // A line for a room that the user can no longer open shows in all others.
  const lines = outbox.lines().filter(({ room }) => room === shown.room || !session.rooms.has(room));
  const pending = scope.search || hasLater ? [] : lines;

  useLayoutEffect(() => {
    // The focus must not go with a message that is deleted.
    const isGone = activeId && !messages.some(({ id }) => id === activeId);
    if (isGone && document.activeElement === document.body) scroller.current?.focus({ preventScroll: true });
  });

  const step = (event: KeyboardEvent): void => {
    const rows = Array.from(scroller.current?.querySelectorAll<HTMLElement>('.message[data-id]') ?? []);
    const at = rows.findIndex((row) => row.contains(event.target as Node));
    const first = rows.find(({ dataset }) => dataset.id === shown.at) ?? rows.at(-1);
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const next = by && (at < 0 ? first : rows[at + by]);
    if (!next) return;
    event.preventDefault();
    next.focus();
  };
  const row = (message: Message, index: number): VNode => {
    const { id, timestamp, parent_id } = message;
    const parent = parent_id ? timeline.lookUp(parent_id) : null;
    const own = { message, parent, previous: messages[index - 1], isActive: id === activeId };
    const shows = [...Object.values(own), id === shown.at, scope.search, session.name];
    return <Memo key={id || timestamp} shows={shows} draw={() => <MessageRow {...view} {...own} />} />;
  };
  const [none, noMore] = scope.search
    ? ['No message has all of these words.', 'No earlier matches.']
    : ['No messages yet. Say hello.', 'The hub has no earlier messages.'];
  const start = hasEarlier ? 'Earlier messages…' : messages.length + pending.length > 0 ? noMore : none;
  const isBehind = isLoaded && !problem && !scope.search && !timeline.isFollowed;
  const toNewest = (): void => {
    session.go({ room: shown.room });
    scroller.current?.focus();
  };

  return (
    <div class="past">
      <div
        ref={scroller}
        id="scroller"
        class="scroller"
        tabIndex={0}
        role="region"
        aria-label="Messages"
        onKeyDown={step}
        {...scrolling}
        onFocusIn={({ target }) =>
          setActiveId((target as Element).closest<HTMLElement>('[data-id]')?.dataset.id)
        }
      >
        <div class="timeline">
          <p class="empty">{isLoaded && start}</p>
          <ol id="messages">
            {messages.map(row)}
            {pending.map((line) => (
              <PendingRow key={line.key} {...view} line={line} />
            ))}
          </ol>
          {hasLater && <p class="empty">Later messages…</p>}
        </div>
      </div>
      {problem && (
        <button class="newest" onClick={() => timeline.retry()}>
          Cannot load messages. {problem} Try again
        </button>
      )}
      {isBehind && (
        <button class="newest primary" onClick={toNewest}>
          {unread.of(shown.room).count > 0 ? 'New messages ↓' : 'To the newest ↓'}
        </button>
      )}
    </div>
  );
}
