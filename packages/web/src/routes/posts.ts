import { z } from 'zod';
import { senderIdOf } from '../access/caller.js';
import type { Accepted } from '../host.js';
import type { Parts } from '../parts.js';
import { Body } from '../posting/body.js';
import { checkAuthor, checkedEmoji, deletionOf, reactionTo } from '../posting/changes.js';
import { speakerOf } from '../posting/draft.js';
import { type Post, PostFields, readPost } from '../posting/post.js';
import { warningsOf } from '../posting/poster.js';
import { withChange } from '../reading/current.js';
import { View } from '../reading/view.js';
import { additionsOf, FullMessage, toFullWire, wireEvent, type WireMessage } from '../reading/wire.js';
import { Report } from './moderation.js';
import { type App, parameter, READERS, ViewQuery } from './schemas.js';

const KEY_RULE = 'must have 1 to 256 characters';

const Answer = FullMessage.extend({
  stored: z.literal(false).optional().describe('There if it is relayed from memory, and is not on disk.'),
  dropped: z.literal(true).optional().describe('There if a rule dropped the message.'),
  warnings: z.array(z.string()).optional().describe('Why a file was only named, or the message dropped.'),
});

const params = z.object({ id: z.string() });
const key = z.string().min(1, KEY_RULE).max(256, KEY_RULE).optional();

const create = {
  summary: 'Post a message, as JSON or as a form with files. The answer comes once the hub has accepted it.',
  consumes: ['application/json', 'multipart/form-data'],
  headers: z.object({
    'idempotency-key': key.describe('A retry with the same key gets the first answer, and posts nothing.'),
  }),
  querystring: ViewQuery.extend({
    gateway: z.string('must be given once').optional().describe('The room, if the body names none.'),
    username: z.string('must be given once').optional().describe('The name, if the body has none.'),
  }),
  body: PostFields,
  response: { 200: Answer.describe('The message as it was accepted.') },
};

const edit = {
  summary: "Change the text or the files of one's own message.",
  consumes: create.consumes,
  headers: create.headers,
  params,
  body: PostFields.pick({ text: true, markup: true, keep: true, spoiler: true }),
  response: { 200: Answer.describe('The edit, which is a message with an id of its own.') },
};

const Removal = Answer.extend(Report.partial().shape);

const remove = {
  summary: "Delete one's own message, with its edits and files. The owner can delete any.",
  params,
  response: { 200: Removal.describe("The deletion, or for another's message what was done.") },
};

const react = {
  summary: 'Put a reaction on a message, or take it off.',
  params: params.extend({ emoji: z.string().describe('An emoji, or a name such as :tada:.') }),
  querystring: ViewQuery.extend({
    username: parameter('Who reacts, as in a post.'),
    userid: parameter('Their id, as in a post.'),
  }),
  response: { 200: FullMessage.describe('The message as it stands now.') },
};

/** Posting, editing, deleting and reacting. */
export function postRoutes(app: App, parts: Parts): void {
  const { host, poster, history } = parts;

  const config = { roles: [...READERS.roles, 'hook' as const] };
  // Checking each answer against its schema would cost a tenth of what the server spends on a post.
  app.post('/api/message', { config, schema: create, serializerCompiler: () => JSON.stringify }, (request) =>
    Body.of(request.raw, host).use(async (body) => {
      const post = await readPost(body);
      post.gateway ||= request.query.gateway;
      post.username ||= request.query.username;
      const accepted = await poster.post(post, request.caller, request.headers['idempotency-key']);
      if (!accepted) return wireEvent(post.event ?? '');
      const view = new View(request, parts, post.markup === 'markdown' || Boolean(post.quote));
      return answer(await view.render(accepted.message, []), accepted, post.uploads);
    }),
  );

  app.patch('/api/message/:id', { config: READERS, schema: edit }, ({ raw, params, caller, headers }) =>
    Body.of(raw, host).use(async (body) => {
      const post = await readPost(body);
      const target = await history.visible(params.id, caller);
      checkAuthor(target, caller);
      const accepted = await poster.edit(target, post, headers['idempotency-key']);
      const wire = { ...toFullWire(accepted.message), ...additionsOf(accepted.message) };
      return answer(wire, accepted, post.uploads);
    }),
  );

  app.delete('/api/message/:id', { config: READERS, schema: remove }, async ({ params, caller }) => {
    const target = await history.visible(params.id, caller);
    const { id, senderId } = target;
    const moderation = caller.role === 'owner' && senderId !== senderIdOf(caller) && host.moderation?.current;
    if (moderation) return { ...wireEvent('msg_delete'), deletes: id, ...(await moderation.delete(id)) };
    checkAuthor(target, caller);
    const accepted = await poster.submit(deletionOf(target, caller));
    return answer(toFullWire(accepted.message), accepted, []);
  });

  app.route({
    method: ['PUT', 'DELETE'],
    url: '/api/message/:id/reactions/:emoji',
    config: READERS,
    schema: react,
    async handler(request) {
      const { params, query, method, caller } = request;
      const emoji = checkedEmoji(params.emoji);
      const target = await history.visible(params.id, caller);
      const reaction = reactionTo(target, speakerOf(query, caller), emoji, method === 'DELETE');
      const accepted = reaction && (await poster.submit(reaction));
      const message =
        accepted && accepted.dropped === undefined ? withChange(target, accepted.message) : target;
      return new View(request, parts, true).render(message, message.reactions ?? []);
    },
  });
}

/** It adds to `wire`, as Node 20 is slow to add keys to a spread copy. */
function answer(wire: WireMessage, accepted: Accepted, uploads: Post['uploads']): z.infer<typeof Answer> {
  const warnings = warningsOf(uploads, accepted);
  return Object.assign(wire, {
    stored: accepted.stored ? undefined : (false as const),
    dropped: accepted.dropped !== undefined || undefined,
    warnings: warnings.length > 0 ? warnings : undefined,
  });
}
