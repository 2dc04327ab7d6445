import { z } from 'zod';
import { Refusal } from '../http/refusal.js';
import { FullMessage } from '../reading/wire.js';
import { type App, callerOf, type Context, parameter, READERS, viewOf, ViewQuery } from './context.js';

const schema = {
  summary: 'Put a reaction on a message, or take it off.',
  params: z.object({ id: z.string(), emoji: z.string().describe('An emoji, or a name such as :tada:.') }),
  querystring: ViewQuery.extend({
    username: parameter('Who reacts, as in a post.'),
    userid: parameter('Their id, as in a post.'),
  }),
  response: { 200: FullMessage.describe('The message as it stands now.'), default: Refusal },
};

/** Reacting. */
export function reactionRoutes(app: App, context: Context): void {
  app.route({
    method: ['PUT', 'DELETE'],
    url: '/api/message/:id/reactions/:emoji',
    config: { roles: READERS },
    schema,
    async handler(request) {
      const { params, query, method } = request;
      const post = { username: query.username, userid: query.userid, uploads: [] };
      const message = await context.changes.react(
        params.id,
        params.emoji,
        method === 'DELETE',
        post,
        callerOf(request),
      );
      return viewOf(request, context, true).render(message, message.reactions ?? []);
    },
  });
}
