import { membersOf } from '@chat/api';
import { z } from 'zod';
import { checkRoom, senderIdOf } from '../access/caller.js';
import type { Parts } from '../parts.js';
import { accountOf } from '../reading/wire.js';
import { type App, checkedBody, parameter, READERS } from './schemas.js';

const Me = z.object({
  role: z.enum(['owner', 'client', 'member', 'hook']),
  name: z.string(),
  account: z.string().describe('The account of its own posts.'),
  rooms: z.array(z.string()).optional().describe('Absent if it may use all.'),
  maxFileBytes: z.int().describe('The largest file that the hub keeps; 0 if it keeps none.'),
});

const me = { summary: 'Say whose token this is.', response: { 200: Me.describe('The caller.') } };

const rooms = {
  summary: 'List the rooms that have messages or an endpoint, or those that the token is limited to.',
  response: { 200: z.array(z.string()).describe('The default room, then the others sorted.') },
};

const MemberList = z.object({
  network: z.string(),
  channel: z.string().optional(),
  members: z.array(
    z.object({ name: z.string(), author: z.string().optional().describe('Their id, for the owner.') }),
  ),
  incomplete: z.string().optional().describe('Why the list is not complete. Absent if it is.'),
});

const who = {
  summary: 'List who is in a room, on each network.',
  querystring: z.object({ gateway: parameter("The room. Default: that of the token's posts.") }),
  response: { 200: z.array(MemberList).describe('One list for each place.') },
};

const text = z.string('must be text').max(256, 'may have 256 characters');
const time = z.iso.datetime('must be a time such as 2026-01-31T09:30:00Z');

const Place = z.object({
  gateway: text.describe('The room.'),
  after: text.optional().describe('The id of the last message that was read. Default: none was.'),
  timestamp: time.optional().describe('Its time, which counts once the hub has forgotten the id.'),
});

const Count = z.object({ gateway: z.string(), count: z.int(), mentions: z.int() });

const unread = {
  summary: 'Count what others have said in some rooms, after a message of each.',
  body: z.object(
    {
      rooms: z.array(Place, 'must be a list').max(1_000, 'may have 1,000 entries'),
      name: text.optional().describe("The name to count mentions of. Default: the token's."),
    },
    'must be a JSON object such as {"rooms": [{"gateway": "main", "after": "ID"}]}',
  ),
  response: { 200: z.array(Count).describe('In the order of the question.') },
};

/** A caller's rooms: which they are, who is there, and how much is new. */
export function roomRoutes(app: App, { host, history, memberSource }: Parts): void {
  app.get('/api/me', { config: READERS, schema: me }, ({ caller }) => {
    const { role, name, rooms } = caller;
    const maxFileBytes = host.files?.current?.maxBytes ?? 0;
    return { role, name, account: accountOf(senderIdOf(caller)), rooms: rooms?.slice(), maxFileBytes };
  });

  app.get('/api/rooms', { config: READERS, schema: rooms }, async ({ caller }) => [
    ...new Set([caller.room, ...(caller.rooms ?? (await history.rooms())).toSorted()]),
  ]);

  app.get('/api/members', { config: READERS, schema: who }, async ({ caller, query }) => {
    checkRoom(caller, query.gateway);
    const isOwner = caller.role === 'owner';
    const lists = await membersOf(
      host.memberSources?.current ?? [memberSource],
      query.gateway ?? caller.room,
    );
    return lists.map(({ members, incomplete, ...place }) => {
      // An empty list's reason is a network's error, and an id on IRC can have a person's address.
      const reason =
        incomplete && (isOwner || members.length > 0 ? incomplete : 'the network gives no list now');
      const shown = members.map(({ name, author }) => ({ name, author: isOwner ? author : undefined }));
      return { ...place, members: shown, incomplete: reason && (host.hub?.mask(reason) ?? reason) };
    });
  });

  // The reader keeps its places, and the hub counts from them.
  app.post('/api/unread', { config: READERS, schema: unread }, async ({ caller, raw, socket }) => {
    const { rooms, name = caller.name } = await checkedBody(unread.body, raw, host);
    const senderId = senderIdOf(caller);
    const counts = [];
    for (const { gateway, after, timestamp } of rooms) {
      checkRoom(caller, gateway);
      if (socket.destroyed) break;
      const since = timestamp === undefined ? undefined : Date.parse(timestamp);
      counts.push({ gateway, ...(await history.unread({ room: gateway, after, since, senderId, name })) });
    }
    return counts;
  });
}
