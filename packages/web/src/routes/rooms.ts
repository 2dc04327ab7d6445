import { z } from 'zod';
import { checkRoom, senderIdOf } from '../access/caller.js';
import { Refusal } from '../http/refusal.js';
import { type App, callerOf, checkedBody, type Context, READERS } from './context.js';

const text = z.string('must be text').max(256, 'may have 256 characters');

const Place = z.object({
  gateway: text.describe('The room.'),
  after: text.optional().describe('The id of the last message that was read. Default: none was.'),
  timestamp: z.iso
    .datetime('must be a time such as 2026-01-31T09:30:00Z')
    .optional()
    .describe('Its time, which counts once the hub has forgotten the id.'),
});

const Question = z.object(
  {
    rooms: z.array(Place, 'must be a list').max(1_000, 'may have 1,000 entries'),
    name: text.optional().describe("The name to count mentions of. Default: the token's."),
  },
  'must be a JSON object such as {"rooms": [{"gateway": "main", "after": "ID"}]}',
);

const schema = {
  summary: 'Count what others have said in some rooms, after a message of each.',
  body: Question,
  response: {
    200: z
      .array(z.object({ gateway: z.string(), count: z.int(), mentions: z.int() }))
      .describe('In the order of the question.'),
    default: Refusal,
  },
};

/** The reader keeps its places, and the hub counts from them. */
export function unreadRoutes(app: App, { host, feed }: Context): void {
  app.post('/api/unread', { config: { roles: READERS }, schema }, async (request) => {
    const caller = callerOf(request);
    const { rooms, name = caller.name } = await checkedBody(Question, request, host);
    const senderId = senderIdOf(caller);
    const counts = [];
    for (const { gateway, after, timestamp } of rooms) {
      checkRoom(caller, gateway);
      if (request.socket.destroyed) break;
      const since = timestamp === undefined ? undefined : Date.parse(timestamp);
      counts.push({ gateway, ...(await feed.unread({ room: gateway, after, since, senderId, name })) });
    }
    return counts;
  });
}
