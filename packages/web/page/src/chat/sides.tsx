import type { MemberList } from '@chat/api';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { linkTo } from '../state/address.js';
import type { Session } from '../state/session.js';

/** The list of rooms, with what is unread and what is unsent in each. */
export function Rooms({ session }: { session: Session }): VNode {
  const { rooms, desk, shown, identity } = session;
  const unsent = new Set(desk.outbox.lines().map(({ room }) => room));
  return (
    <nav class="rooms" aria-labelledby="rooms-title">
      <h2 id="rooms-title" class="caption">
        Rooms
      </h2>
      <ul id="rooms">
        {[...rooms].map((room) => {
          const { count, mentions } = desk.unread.of(room);
          const isOpen = room === shown.room;
          const note = isOpen ? '' : unsent.has(room) ? 'unsent' : desk.drafts.of(room).text && 'draft';
          return <Room key={room} {...{ room, isOpen, note, count, mentions }} />;
        })}
      </ul>
      {!identity.rooms && (
        <input
          aria-label="Open another room"
          placeholder="+ Other room"
          maxLength={64}
          autocomplete="off"
          autocapitalize="off"
          enterkeyhint="go"
          onKeyDown={(event) => {
            const room = event.currentTarget.value.trim();
            if (event.key !== 'Enter' || !room) return;
            event.preventDefault();
            event.currentTarget.value = '';
            session.go({ room });
          }}
        />
      )}
    </nav>
  );
}

function Room(props: {
  room: string;
  isOpen: boolean;
  note: string;
  count: number;
  mentions: number;
}): VNode {
  const { room, isOpen, note, count, mentions } = props;
  // There may be thousands, and the page is drawn after each key.
  return useMemo(
    () => (
      <li>
        <a href={linkTo({ room })} aria-current={isOpen || undefined}>
          <bdi>{room}</bdi>
          {note && <small>{note}</small>}
          {count > 0 && (
            <span class={mentions > 0 ? 'unread mentioned' : 'unread'}>
              {mentions > 0 && <span aria-hidden="true">@ </span>}
              {count.toLocaleString()}
              <span class="unseen">{mentions > 0 ? ' unread, with your name' : ' unread'}</span>
            </span>
          )}
        </a>
      </li>
    ),
    [room, isOpen, note, count, mentions],
  );
}

/** Who is in the room, by network. */
export function People({ lists }: { lists: readonly MemberList[] | undefined }): VNode {
  return useMemo(
    () => (
      <aside class="people" aria-label="People" tabIndex={0}>
        {lists?.map(({ network, channel, members, incomplete }) => (
          <section>
            <h3 class="caption">
              <bdi>{[network, channel].filter(Boolean).join(' ')}</bdi> · {members.length}
            </h3>
            <ul>
              {members
                .toSorted((a, b) => a.name.localeCompare(b.name))
                .map(({ name }) => (
                  <li>
                    <bdi>{name}</bdi>
                  </li>
                ))}
            </ul>
            {incomplete && <small>{incomplete}</small>}
          </section>
        ))}
        {lists?.length === 0 && <small>No network lists anybody here.</small>}
      </aside>
    ),
    [lists],
  );
}
