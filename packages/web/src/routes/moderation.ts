import { authorOf, ChatError, type ChatModeration } from '@chat/api';
import { z } from 'zod';
import { badRequest } from '../http/refusal.js';
import type { Parts } from '../parts.js';
import { type App, checkedBody, parameter } from './schemas.js';

/** What an order came to. */
export const Report = z.object({
  done: z.string(),
  leftovers: z.array(z.string()).readonly().describe('What could not be done, for each place and cause.'),
});

const text = z.string('must be text').optional();
const hours = z.coerce.number('must be a number').positive('must be above 0').optional();

const Order = z.object(
  {
    id: text.describe('The message to delete, or one by the author who is meant.'),
    who: text.describe('For the others: a name, or NETWORK:AUTHOR.'),
    hours: hours.describe('For purge. Default: 24.'),
  },
  'must be a JSON object such as {"who": "irc:spammer"}',
);

const order = {
  summary: 'Delete a message, or act on an author, everywhere.',
  params: z.object({ order: z.enum(['delete', 'ignore', 'unignore', 'purge', 'erase']) }),
  body: Order,
  response: { 200: Report.describe('What was done.') },
};

const Author = z.object({ author: z.string(), name: z.string() });

const ignored = {
  summary: 'List the authors who are ignored.',
  response: { 200: z.array(Author).readonly().describe('All of them.') },
};

const trace = {
  summary: 'Tell what became of a message at each endpoint, as the command trace does.',
  querystring: z.object({ search: parameter('The id of a message, or some of its words.').unwrap() }),
  produces: ['text/plain'],
  response: { 200: z.string().describe('Lines for people to read.') },
};

/** The owner's commands about messages and their authors. */
export function moderationRoutes(app: App, { host, history }: Parts): void {
  const moderation = (): ChatModeration => host.moderation?.current ?? notRunning('@chat/moderation');

  app.post('/api/moderation/:order', { schema: order }, async ({ params: { order }, raw, caller }) => {
    const { id, who, hours } = await checkedBody(Order, raw, host);
    const subject = order === 'delete' ? id : (who ?? (id && authorOf(await history.visible(id, caller))));
    if (!subject) throw badRequest(`${order === 'delete' ? 'id' : 'who'} is missing.`);
    return order === 'purge' ? moderation().purge(subject, hours) : moderation()[order](subject);
  });

  app.get('/api/moderation/ignored', { schema: ignored }, () => moderation().ignored());

  app.get('/api/trace', { schema: trace }, async ({ query, caller: { room } }) => {
    const command = host.commands?.current.find(({ name }) => name === 'trace') ?? notRunning('@chat/broker');
    const lines: string[] = [];
    await command.run(query.search, (line) => lines.push(`${line}\n`), { room, cwd: process.cwd() });
    return lines.join('');
  });
}

function notRunning(bundle: string): never {
  throw new ChatError('CLOSED', `This needs the bundle ${bundle}, which is not running. "diag" says why.`);
}
