import type { IncomingHttpHeaders } from 'node:http';
import { badRequest } from '../http/refusal.js';
import type { Body } from '../posting/body.js';
import { type Form, isForm, parseForm, parseJson, unwrapped } from '../posting/fields.js';
import { alertReport, noticeReport } from './alerts.js';
import { chatReport } from './chat-formats.js';
import { githubReport } from './github.js';
import { gitlabReport } from './gitlab.js';
import type { Report } from './report.js';

/** A push lists every file of every commit. */
const MOST_KIB = 2 * 1024;
const JSON_START = /^\s*(\[\s*)?\{\s*["}]/;
/** A form has one of these. Without any, `load=5` is a sentence. */
const TEXT_FIELDS = ['payload', 'payload_json', 'text', 'content'];

/** Reads a request to a hook, and finds out what it has to say. */
export async function readWebhook(body: Body, headers: IncomingHttpHeaders): Promise<Report> {
  const content = body.isMultipart
    ? parseFields(await body.multipart())
    : parseText(await body.text(body.chunks, MOST_KIB), body.type);
  const report = await reportOf(content, headers);
  if (report || body.uploads.length > 0) return report ?? {};
  throw badRequest(
    'The hub does not know this body. A hook takes the webhooks of GitHub, Gitea, GitLab, Alertmanager, Grafana and ' +
      `Uptime Kuma, Slack's format such as {"text": "hello"}, Discord's such as {"content": "hello"}, and plain text.`,
  );
}

/** Undefined if no format fits. */
export async function reportOf(body: unknown, headers: IncomingHttpHeaders): Promise<Report | undefined> {
  if (typeof body === 'string') return body.trim() ? { text: body.trimEnd() } : undefined;
  // Gitea names its event in a header also when it writes in Slack's or Discord's format, so the body decides first.
  const known = alertReport(body) ?? (await chatReport(body));
  return known ?? gitlabReport(body) ?? githubReport(body, headers) ?? noticeReport(body);
}

/** Uptime Kuma's form has its JSON in `data`. */
function parseFields(fields: Form): unknown {
  const { data, ...others } = fields;
  const isJson = typeof data === 'string' && JSON_START.test(data);
  return isJson && Object.keys(others).length === 0 ? parseJson(data) : unwrapped(fields);
}

/** Undefined for markup, which nobody wants to read. `curl -d` and `fetch` label JSON as a form or as text. */
function parseText(text: string, contentType: string): unknown {
  if (/json/i.test(contentType) || JSON_START.test(text)) return parseJson(text);
  const form = isForm(text, contentType) ? parseForm(text) : {};
  if (TEXT_FIELDS.some((name) => name in form)) return unwrapped(form);
  return /xml|html/i.test(contentType) ? undefined : text;
}
