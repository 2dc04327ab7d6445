import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { senderIdOf } from '../access/caller.js';
import type { Accepted } from '../host.js';
import { Refusal } from '../http/refusal.js';
import { chunksOf } from '../posting/body.js';
import { type Post, PostFields, readPost, textOf } from '../posting/post.js';
import { warningsOf } from '../posting/poster.js';
import { Spool } from '../posting/spool.js';
import { additionsOf, FullMessage, toFullWire, wireEvent, type WireMessage } from '../reading/wire.js';
import { type App, callerOf, type Context, READERS, viewOf, ViewQuery } from './context.js';
import { Report } from './moderation.js';

const KEY_RULE = 'must have 1 to 256 characters';

const Answer = FullMessage.extend({
  stored: z
    .literal(false)
    .optional()
    .describe('There if the message is relayed from memory, and is not on disk.'),
  dropped: z.literal(true).optional().describe('There if a rule dropped the message.'),
  warnings: z
    .array(z.string())
    .optional()
    .describe('There if a file was only named or a rule dropped the message, and says why.'),
});

const params = z.object({ id: z.string() });

const create = {
  summary: 'Post a message, as JSON or as a form with files. The answer comes once the hub has accepted it.',
  consumes: ['application/json', 'multipart/form-data'],
  headers: z.looseObject({
    'idempotency-key': z
      .string()
      .min(1, KEY_RULE)
      .max(256, KEY_RULE)
      .optional()
      .describe('A retry with the same key gets the first answer, and posts nothing.'),
  }),
  querystring: ViewQuery.extend({
    gateway: z.string('must be given once').optional().describe('The room, if the body names none.'),
    username: z.string('must be given once').optional().describe('The name, if the body has none.'),
  }),
  body: PostFields,
  response: { 200: Answer.describe('The message as it was accepted.'), default: Refusal },
};

const edit = {
  summary: "Change the text or the files of one's own message.",
  consumes: create.consumes,
  headers: create.headers,
  params,
  body: PostFields.pick({ text: true, markup: true, keep: true, spoiler: true }),
  response: { 200: Answer.describe('The edit, which is a message with an id of its own.'), default: Refusal },
};

const remove = {
  summary: "Delete one's own message, with its edits and files. The owner can delete any.",
  params,
  response: {
    200: Answer.extend(Report.partial().shape).describe(
      "The deletion, or for another's message what was done.",
    ),
    default: Refusal,
  },
};

/** Posting, editing and deleting. */
export function postRoutes(app: App, context: Context): void {
  const { host, poster, changes } = context;
  const withPost = <T>({ raw }: Pick<FastifyRequest, 'raw'>, task: (post: Post) => Promise<T>): Promise<T> =>
    Spool.use(host, async (spool) =>
      task(await readPost(chunksOf(raw, spool), raw.headers['content-type'] ?? '', spool)),
    );

  app.post('/api/message', { config: { roles: [...READERS, 'hook'] }, schema: create }, (request) =>
    withPost(request, async (post) => {
      const { query, headers } = request;
      const gateway = textOf(post.gateway) ?? query.gateway;
      const username = textOf(post.username) ?? query.username;
      const accepted = await poster.post(
        { ...post, gateway, username },
        callerOf(request),
        headers['idempotency-key'],
      );
      if (!accepted) return wireEvent(post.event ?? '');
      const view = viewOf(request, context, post.markup === 'markdown' || Boolean(post.quote));
      return answer(await view.render(accepted.message, []), accepted, post);
    }),
  );

  app.patch('/api/message/:id', { config: { roles: READERS }, schema: edit }, (request) =>
    withPost(request, async (post) => {
      const key = request.headers['idempotency-key'];
      const accepted = await changes.edit(request.params.id, post, callerOf(request), key);
      return answer({ ...toFullWire(accepted.message), ...additionsOf(accepted.message) }, accepted, post);
    }),
  );

  app.delete('/api/message/:id', { config: { roles: READERS }, schema: remove }, async (request) => {
    const caller = callerOf(request);
    const { id, senderId } = await changes.visible(request.params.id, caller);
    const moderation = caller.role === 'owner' && senderId !== senderIdOf(caller) && host.moderation?.();
    if (moderation) return { ...wireEvent('msg_delete'), deletes: id, ...(await moderation.delete(id)) };
    const accepted = await changes.delete(id, caller);
    return answer(toFullWire(accepted.message), accepted, { uploads: [] });
  });
}

function answer(wire: WireMessage, accepted: Accepted, post: Post): z.infer<typeof Answer> {
  const warnings = warningsOf(post, accepted);
  return {
    ...wire,
    ...(!accepted.stored && { stored: false }),
    ...(accepted.dropped !== undefined && { dropped: true }),
    ...(warnings.length > 0 && { warnings }),
  };
}
