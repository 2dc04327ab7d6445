import type { Member, MemberList } from '@chat/api';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { queryOf } from '../hub/api.js';
import { linkTo } from '../state/address.js';
import type { Session } from '../state/session.js';
import { Memo } from './memo.js';
import type { View } from './view.js';

const MEMBERS_MS = 30_000;

/** The list of rooms, with what is unread and what is unsent in each. */
export function Rooms({ session }: { session: Session }): VNode {
  const { rooms, drafts, outbox, unread, shown, identity } = session;
  const unsent = new Set(outbox.lines().map(({ room }) => room));
  const entry = (room: string): VNode => {
    const { count, mentions } = unread.of(room);
    const isOpen = room === shown.room;
    const note = isOpen ? '' : unsent.has(room) ? 'unsent' : drafts.of(room).text && 'draft';
    const draw = (): VNode => (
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
    );
    return <Memo key={room} shows={[isOpen, note, count, mentions]} draw={draw} />;
  };
  return (
    <nav class="rooms" aria-labelledby="rooms-title">
      <h2 id="rooms-title" class="caption">
        Rooms
      </h2>
      <ul id="rooms">{[...rooms].map(entry)}</ul>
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

/** Who is in the open room. It asks anew when that may have changed, and keeps what it has if the hub does not answer. */
export function useMembers({ session, timeline }: View, isShown: boolean): MemberList[] | undefined {
  const { api, shown, connection, outages } = session;
  const [known, setKnown] = useState<{ room: string; lists: MemberList[] }>();
  const lists = known?.room === shown.room ? known.lists : undefined;
  const lastEvent = timeline.messages.findLast(({ event }) => event === 'join_leave')?.id;
  const load = async (room: string): Promise<void> => {
    const lists = await api.ask<MemberList[]>(`api/members?${queryOf({ gateway: room })}`).catch(() => null);
    if (lists && room === session.shown.room) setKnown({ room, lists });
  };
  useEffect(() => {
    const ask = (): void => void (document.hidden || load(shown.room));
    // A flood of joins is one question.
    const timers = [setTimeout(ask, lists ? 1_000 : 0), setInterval(ask, MEMBERS_MS)];
    return () => timers.forEach(clearTimeout);
  }, [shown.room, lastEvent, isShown, connection, outages.length]);
  return lists;
}

/** Who is in the room, by network. */
export function People({ lists }: { lists: readonly MemberList[] | undefined }): VNode {
  const byName = (a: Member, b: Member): number => a.name.localeCompare(b.name);
  return (
    <aside class="people" aria-label="People" tabIndex={0}>
      {lists?.map(({ network, channel, members, incomplete }) => (
        <section>
          <h3 class="caption">
            <bdi>{[network, channel].filter(Boolean).join(' ')}</bdi> · {members.length}
          </h3>
          <ul>
            {members.toSorted(byName).map(({ name }) => (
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
  );
}
