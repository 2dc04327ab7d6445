import type { IncomingHttpHeaders } from 'node:http';
import { ChatError } from '@chat/api';
import {
  isMultipart,
  parseFields,
  readMultipart,
  readText,
  unwrapped,
  type Upload,
} from '../posting/body.js';
import type { Spool } from '../posting/spool.js';
import { alertReport } from './alerts.js';
import { chatReport } from './chat-formats.js';
import { githubReport } from './github.js';
import { gitlabReport } from './gitlab.js';
import type { Report } from './report.js';

/** A push lists every file of every commit. */
const BODY_LIMIT = 2 * 1024 * 1024;

/** Reads a request to a hook, and finds out what it has to say. */
export async function readWebhook(
  chunks: AsyncIterable<Buffer>,
  headers: IncomingHttpHeaders,
  spool: Spool,
): Promise<{ report: Report; body: unknown; uploads: readonly Upload[] }> {
  const contentType = headers['content-type'] ?? '';
  const form = isMultipart(contentType) ? await readMultipart(chunks, contentType, spool) : undefined;
  const body = form ? unwrapped(form.fields) : parseText(await readText(chunks, BODY_LIMIT), contentType);
  const uploads = form?.uploads ?? [];
  const report = reportOf(body, headers) ?? (uploads.length > 0 ? {} : undefined);
  if (report) return { report, body, uploads };
  throw new ChatError(
    'INVALID_REQUEST',
    'The hub does not know this body. A hook takes the webhooks of GitHub, Gitea, GitLab, Alertmanager and Grafana, ' +
      `Slack's format such as {"text": "hello"}, Discord's such as {"content": "hello"}, and plain text.`,
  );
}

/** Undefined if no format fits. */
export function reportOf(body: unknown, headers: IncomingHttpHeaders): Report | undefined {
  if (typeof body === 'string') return body.trim() ? { text: body.trimEnd() } : undefined;
  // Gitea names its event in a header also when it writes in Slack's or Discord's format, so the body decides first.
  return gitlabReport(body) ?? alertReport(body) ?? chatReport(body) ?? githubReport(body, headers);
}

/** `curl -d` labels everything as a form, so the content decides. Undefined for markup, which nobody wants to read. */
function parseText(text: string, contentType: string): unknown {
  const isJson = contentType.includes('json') || /^\s*(\{\s*["}]|\[\s*\{)/.test(text);
  const isForm =
    contentType.includes('x-www-form-urlencoded') && /(^|&)(payload|payload_json|text|content)=/.test(text);
  if (isJson || isForm) return parseFields(text, contentType);
  return /xml|html/.test(contentType) ? undefined : text;
}
