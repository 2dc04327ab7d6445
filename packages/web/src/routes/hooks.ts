import { z } from 'zod';
import type { Caller } from '../access/caller.js';
import { Refusal } from '../http/refusal.js';
import { chunksOf } from '../posting/body.js';
import type { Post } from '../posting/post.js';
import type { Posted } from '../posting/poster.js';
import { Spool } from '../posting/spool.js';
import { deliveryKey, digestOf, REPEAT_MS, Repeats } from '../webhooks/retries.js';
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
      .describe(
        'Posted: now, or with the header "Chat-Retry: true" before. "Chat-Stored: false" says that it is not on disk.',
      ),
    202: z.string().describe('Understood and not posted. The text says why.'),
    default: Refusal,
  },
};

/** The URL of a hook, which takes what other programs send as it is. */
export function hookRoutes(app: App, { host, poster }: Context): void {
  const repeats = new Repeats();

  async function postAlert(post: Post, caller: Caller, body: unknown): Promise<Posted | undefined> {
    const digest = digestOf(body);
    const period = Math.floor(Date.now() / RETRY_MS);
    return (
      (await poster.postedWith(`${digest} ${period - 1}`, caller)) ??
      poster.post(post, caller, `${digest} ${period}`)
    );
  }

  /** The body does not say whether it is a retry or the same event again, so the owner must learn of the guess. */
  async function postUnlessRepeated(post: Post, caller: Caller, body: unknown): Promise<Posted | undefined> {
    const latest = repeats.latestFor(caller.name, body);
    const posted = await poster.post(post, caller, latest.key);
    if (!posted?.isRetry) return posted;
    poster.countDropped();
    if (++latest.dropped === 1) {
      host.log?.warn(
        `The hook ${caller.name} sent the same twice within ${REPEAT_MS / 1000} s. That counts as a retry, and was ` +
          'posted once. If each one is an event, add ?repeats=true to its URL.',
      );
    }
    return posted;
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
      if (!guesses || isAlert) repeats.forget(caller.name);
      const postUnnamed = isAlert ? postAlert : postUnlessRepeated;
      const posted = await (guesses ? postUnnamed(post, caller, body) : poster.post(post, caller, named));
      if (!posted?.stored) reply.header('chat-stored', 'false');
      if (posted?.isRetry) reply.header('chat-retry', 'true');
      // Senders that were written for Slack look for this very word.
      return 'ok';
    }),
  );
}
