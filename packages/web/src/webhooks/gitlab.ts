import { z } from 'zod';
import { Forge, otherEvent } from './forge.js';
import { listOf, type Report, words } from './report.js';

/** The system hooks of a whole server may have only `event_name`. */
const Kind = z.object({
  object_kind: words,
  event_name: words,
  message: words,
  project: z.unknown().optional(),
});

const Body = z.object({
  project: z.object({ path_with_namespace: words, web_url: words }),
  user: z.object({ username: words }).nullish(),
  user_username: words,
  user_name: words,
  ref: words,
  before: words,
  after: words,
  commits: listOf(z.object({ id: words, message: words, url: words })).catch([]),
  total_commits_count: z.number().catch(0),
  object_attributes: z.object({ iid: z.number(), title: words, url: words, action: words }).nullish(),
  action: words,
  name: words,
  tag: words,
  url: words,
});

/** GitLab's actions, in the words of the other forges. */
const ACTIONS = new Map([
  ['open', 'opened'],
  ['close', 'closed'],
  ['reopen', 'reopened'],
  ['merge', 'merged'],
  ['update', 'updated'],
  ['approval', 'approved'],
  ['unapproval', 'unapproved'],
  ['create', 'published'],
  ['delete', 'deleted'],
  // The button "Test" sends no action.
  ['', 'updated'],
]);

/** Reads an event of GitLab. */
export function gitlabReport(json: unknown): Report | undefined {
  const { data: event } = Kind.safeParse(json);
  const named = event && (event.object_kind || event.event_name);
  // Other programs name their events too, and what they say must not be skipped as one of GitLab's.
  if (!named || (event.message && !event.object_kind && !event.project)) return undefined;
  // Incidents and tasks are numbered as issues. An epic is a work item too, but of no project.
  const kind = named === 'work_item' && event.project ? 'issue' : named;
  if (!['push', 'tag_push', 'merge_request', 'issue', 'release'].includes(kind)) return otherEvent(kind);
  const { data: body } = Body.safeParse(json);
  if (!body) return event.object_kind ? undefined : otherEvent(kind);

  const { project, before, after, commits, object_attributes: ticket } = body;
  const actor = body.user?.username ?? (body.user_username || body.user_name);
  const forge = new Forge(project.path_with_namespace, actor);
  if (kind.endsWith('push')) {
    const head = commits.find(({ id }) => id === after) ?? commits.at(-1);
    const range = `${project.web_url}/-/compare/${before.slice(0, 12)}...${after.slice(0, 12)}`;
    const link = [before, after].some((id) => /^0*$/.test(id)) ? (head?.url ?? project.web_url) : range;
    return forge.pushed(body, body.total_commits_count, head?.message, link);
  }
  const given = ticket?.action ?? body.action;
  const action = ACTIONS.get(given) ?? given;
  if (kind === 'release') return forge.released(action, body.tag, body.name, body.url);
  if (!ticket) return undefined;
  const subject = kind === 'issue' ? `issue #${ticket.iid}` : `merge request !${ticket.iid}`;
  return forge.changed(action, subject, ticket.title, ticket.url);
}
