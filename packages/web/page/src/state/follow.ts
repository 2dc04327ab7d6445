import { queryOf } from '../hub/api.js';
import { subscribe } from '../hub/socket.js';
import { Failure, type Identity, type Message, type Outage } from '../hub/wire.js';
import { addressOf } from './address.js';
import type { Session } from './session.js';

/** A hub that is stopping or starting can also answer a request and then turn a WebSocket away, but not this often. */
const BLOCKED_AFTER = 3;
const WISHES = { full: 'true', reactions: 'true', echo: 'true', heartbeat: 'true' };

/** Keeps a session in step with the hub and the browser. `refused` is called if the hub no longer takes its token. */
export function follow(session: Session, refused: () => void): Session {
  followMessages(session, refused);
  subscribe(session.api, {
    path: () => 'page/outages',
    frame: (outages: Outage[]) => (session.outages = outages),
    lost: () => (session.outages = []),
  });
  addEventListener('popstate', () => session.followAddress());
  addEventListener('click', (event) => {
    // The browser does nothing for a link to the address that it has, though the list may have moved since.
    if ((event.target as Element).closest('a')?.getAttribute('href') !== location.hash) return;
    event.preventDefault();
    session.go(addressOf(location.hash));
  });
  addEventListener('beforeunload', (event) => void (session.isSaved || event.preventDefault()));
  return session;
}

/** The live stream of all the user's rooms. */
function followMessages(session: Session, refused: () => void): void {
  const { api, drafts, outbox, unread } = session;
  /** The newest message that the page has had. A new connection resumes after it. */
  let lastId: string | undefined;
  let hasMissed = true;
  let unopened = 0;

  subscribe(api, {
    async path() {
      const [identity, rooms, [newest]] = await Promise.all([
        api.ask<Identity>('api/me'),
        api.ask<string[]>('api/rooms'),
        // Live chat must work with a journal that cannot be read.
        api.ask<Message[]>('api/history?limit=1').catch(() => []),
      ]);
      if (lastId === undefined) [lastId, hasMissed] = [newest?.id, true];
      session.identity = identity;
      session.addRooms([...rooms, ...drafts.shelf.keys(), ...outbox.lines().map(({ room }) => room)]);
      unread.begin(newest);
      unread.recount(session.rooms);
      outbox.flush();
      if (!session.timeline) session.followAddress();
      else if (session.connection === 'blocked') session.timeline.catchUp();
      return `api/websocket?${queryOf({ after: lastId, ...WISHES })}`;
    },
    frame(message: Message) {
      if (message.id) lastId = message.id;
      if (message.id || message.event === 'api_gap') return receive(session, message);
      if (message.event !== 'api_connected') return;
      session.connection = 'connected';
      session.timeline?.retry();
      if (hasMissed) session.timeline?.catchUp();
      hasMissed = false;
      // The next connection asks again.
      forgetDeleted(session).catch(() => undefined);
    },
    lost(error) {
      const answer = error instanceof Failure && error.status > 0 ? error : undefined;
      unopened = error === undefined && session.connection !== 'connected' ? unopened + 1 : 0;
      session.connection = unopened >= BLOCKED_AFTER ? 'blocked' : 'lost';
      session.refusal = answer?.message;
      if (answer?.status === 401) refused();
    },
  });
}

/** Takes a message, or the mark of a gap. */
function receive(session: Session, message: Message): void {
  const { timeline, shown, outbox, unread, notifier } = session;
  const { id, gateway, deletes, reacts } = message;
  timeline?.receive(message);
  if (!id || reacts) return;
  session.addRooms([gateway]);
  outbox.confirm(id);
  if (deletes !== undefined) forget(session, deletes);
  const isSeen = !shown.isSystem && timeline?.scope.gateway === gateway && !document.hidden;
  if (!(isSeen && timeline.isLive && timeline.isFollowed)) unread.recount([gateway]);
  notifier.take(message, isSeen, session.isMention(message));
}

function forget({ drafts, outbox, complain }: Session, id: string): void {
  if ([drafts.forget(id), outbox.forget(id)].includes(true))
    complain('The message that you edited is gone, and your edit went with it.');
}

/** Asks after the messages that drafts and lines name, which may have been deleted while no page was open. */
async function forgetDeleted(session: Session): Promise<void> {
  const inDrafts = [...session.drafts.shelf.values()].flatMap(({ replyTo, editing }) => [
    replyTo,
    editing?.id,
  ]);
  for (const id of new Set([...inDrafts, ...session.outbox.lines().map(({ edits }) => edits)]))
    if (id && (await session.api.isDeleted(id))) forget(session, id);
}
