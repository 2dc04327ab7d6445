import { z } from 'zod';
import type { Caller } from '../access/caller.js';
import type { Accepted } from '../host.js';
import { Refusal } from '../http/refusal.js';
import { chunksOf } from '../posting/body.js';
import type { Post } from '../posting/post.js';
import { Spool } from '../posting/spool.js';
import { deliveryKey, digestOf, Repeats } from '../webhooks/retries.js';
import { readWebhook } from '../webhooks/webhook.js';
import { type App, callerOf, type Context, flag, parameter } from './context.js';

/** Alertmanager does not name its deliveries. The same body within one to two of these is a retry, and later a reminder. */
const RETRY_MS = 2 * 60_000;

const schema = {
  summary:
    "Take a webhook from GitHub, Gitea, GitLab, Alertmanager or Grafana, in Slack's or Discord's format, or as text.",
  security: [],
  params: z.object({ token: z.string().describe('From the URL that web:hook printed.') }),
  querystring: z.object({
    actions: parameter(
      'Post only these actions of pull requests, issues and releases: "opened,closed,merged".',
    ),
    repeats: flag.describe('Whether to post the same body twice in a row, rather than take it for a retry.'),
  }),
  body: z.unknown(),
  produces: ['text/plain'],
  response: {
    200: z
      .literal('ok')
      .describe('Posted, now or before. The header "Chat-Stored: false" says that it is not on disk.'),
    202: z.string().describe('Understood and not posted. The text says why.'),
    default: Refusal,
  },
};

/** The URL of a hook, which takes what other programs send as it is. */
export function hookRoutes(app: App, { host, poster }: Context): void {
  const repeats = new Repeats();

  async function postAlert(post: Post, caller: Caller, body: unknown): Promise<Accepted | undefined> {
    const digest = digestOf(body);
    const period = Math.floor(Date.now() / RETRY_MS);
    return (
      (await poster.postedWith(`${digest} ${period - 1}`, caller)) ??
      poster.post(post, caller, `${digest} ${period}`)
    );
  }

  app.post('/api/hook/:token', { config: { roles: ['hook'] }, schema }, (request, reply) =>
    Spool.use(host, async (spool) => {
      const { headers, query, raw } = request;
      const { report, body, uploads } = await readWebhook(chunksOf(raw, spool), headers, spool);
      const { text, action, isAlert, skipped } = report;
      const isWanted = action === undefined || (query.actions?.split(',').includes(action) ?? true);
      if (skipped !== undefined || !isWanted) {
        reply.code(202);
        return `Nothing was posted: ${skipped ?? `"${action ?? ''}" is not among the actions in the URL`}.`;
      }
      const [post, caller, named] = [{ text, uploads }, callerOf(request), deliveryKey(headers, text)];
      // Files are no part of `body`, so it does not show whether they are the same.
      const guesses = !named && query.repeats !== 'true' && uploads.length === 0;
      if (!guesses) repeats.forget(caller.name);
      const key = guesses ? repeats.keyFor(caller.name, body) : named;
      const accepted = await (guesses && isAlert
        ? postAlert(post, caller, body)
        : poster.post(post, caller, key));
      if (!accepted?.stored) reply.header('chat-stored', 'false');
      // Senders that were written for Slack look for this very word.
      return 'ok';
    }),
  );
}
