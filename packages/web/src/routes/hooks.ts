import { z } from 'zod';
import { hashOf } from '../access/tokens.js';
import type { Parts } from '../parts.js';
import { Body } from '../posting/body.js';
import { warningsOf } from '../posting/poster.js';
import { readWebhook } from '../webhooks/webhook.js';
import { type App, parameter } from './schemas.js';

/** The headers in which senders name a delivery. Only the same name makes a retry: a door can open twice. */
const DELIVERY_HEADERS = [
  'idempotency-key',
  'x-github-delivery',
  'x-gitea-delivery',
  'x-gitlab-event-uuid',
  'webhook-id',
];

const schema = {
  summary: "Take a webhook from a forge or a monitor, in Slack's or Discord's format, or as text.",
  security: [],
  params: z.object({ token: z.string().describe('From the URL that web:hook printed.') }),
  querystring: z.object({
    actions: parameter(
      'Post only these actions of pull requests, issues and releases: "opened,closed,merged".',
    ),
  }),
  body: z.unknown(),
  produces: ['text/plain'],
  response: {
    200: z
      .string()
      .describe(
        '"ok", and a line for each file that was only named. The header "Chat-Retry: true" says that it was posted ' +
          'before, and "Chat-Stored: false" that it is not on disk.',
      ),
    202: z.string().describe('Understood and not posted. The text says why.'),
  },
};

/** The URL of a hook, which takes what other programs send as it is. */
export function hookRoutes(app: App, { host, poster }: Parts): void {
  app.post('/api/hook/:token', { config: { roles: ['hook'] }, schema }, (request, reply) =>
    Body.of(request.raw, host).use(async (body) => {
      const { headers, query, caller } = request;
      const { text = '', formatted, spoiler, action, skipped } = await readWebhook(body, headers);
      const isWanted = action === undefined || (query.actions?.split(/[\s,]+/).includes(action) ?? true);
      const reason = isWanted ? skipped : `"${action}" is not among the actions in the URL`;
      if (reason) return reply.code(202).send(`Nothing was posted: ${reason}.`);
      const delivery = DELIVERY_HEADERS.map((header) => headers[header]?.toString()).find(Boolean);
      // The key has the text too, as GitLab gives related events one name.
      const key = delivery && hashOf(JSON.stringify([delivery, formatted?.text ?? text]));
      const posted = await poster.post({ text, formatted, spoiler, uploads: body.uploads }, caller, key);
      const warnings = warningsOf(body.uploads, posted);
      if (posted?.dropped !== undefined) return reply.code(202).send(warnings.join());
      if (!posted?.stored) reply.header('chat-stored', 'false');
      if (posted?.isRetry) reply.header('chat-retry', 'true');
      // Senders that were written for Slack look for this very word.
      return ['ok', ...warnings].join('\n');
    }),
  );
}
