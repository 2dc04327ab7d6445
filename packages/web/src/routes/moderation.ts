import { authorOf, ChatError, type ChatModeration } from '@chat/api';
import { z } from 'zod';
import { invalid, Refusal } from '../http/refusal.js';
import { type App, callerOf, checkedBody, type Context, parameter } from './context.js';

/** What an order came to. */
export const Report = z.object({
  done: z.string(),
  leftovers: z.array(z.string()).readonly().describe('What could not be done, for each place and cause.'),
});

const Order = z.object(
  {
    id: z
      .string('must be text')
      .optional()
      .describe('The message to delete, or one by the author who is meant.'),
    who: z.string('must be text').optional().describe('For the others: a name, or NETWORK:AUTHOR.'),
    hours: z.coerce
      .number('must be a number')
      .positive('must be above 0')
      .optional()
      .describe('For purge. Default: 24.'),
  },
  'must be a JSON object such as {"who": "irc:spammer"}',
);

const order = {
  summary: 'Delete a message, or act on an author, everywhere.',
  params: z.object({ order: z.enum(['delete', 'ignore', 'unignore', 'purge', 'erase']) }),
  body: Order,
  response: { 200: Report.describe('What was done.'), default: Refusal },
};

const ignored = {
  summary: 'List the authors who are ignored.',
  response: {
    200: z
      .array(z.object({ author: z.string(), name: z.string() }))
      .readonly()
      .describe('All of them.'),
    default: Refusal,
  },
};

const trace = {
  summary: 'Tell what became of a message at each endpoint, as the command trace does.',
  querystring: z.object({ search: parameter('The id of a message, or some of its words.').unwrap() }),
  produces: ['text/plain'],
  response: { 200: z.string().describe('Lines for people to read.'), default: Refusal },
};

/** The owner's commands about messages and their authors. */
export function moderationRoutes(app: App, { host, changes }: Context): void {
  const moderation = (): ChatModeration => host.moderation?.() ?? notRunning('@chat/moderation');

  app.post('/api/moderation/:order', { schema: order }, async (request) => {
    const { order } = request.params;
    const { id, who, hours } = await checkedBody(Order, request, host);
    const field = order === 'delete' ? 'id' : 'who';
    const subject =
      order === 'delete' ? id : (who ?? (id && authorOf(await changes.visible(id, callerOf(request)))));
    if (!subject) throw invalid('body', [{ path: [field], message: 'is missing' }]);
    return order === 'purge' ? moderation().purge(subject, hours) : moderation()[order](subject);
  });

  app.get('/api/moderation/ignored', { schema: ignored }, () => moderation().ignored());

  app.get('/api/trace', { schema: trace }, async (request) => {
    const command = host.command?.('trace') ?? notRunning('@chat/broker');
    const lines: string[] = [];
    const caller = { room: callerOf(request).room, cwd: process.cwd() };
    await command.run(request.query.search, (line) => lines.push(`${line}\n`), caller);
    return lines.join('');
  });
}

function notRunning(bundle: string): never {
  throw new ChatError('CLOSED', `This needs the bundle ${bundle}, which is not running. "diag" says why.`);
}
