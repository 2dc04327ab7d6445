import { z } from 'zod';
import { changeReport, otherEvent, pushReport } from './forge-events.js';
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

  const { project, ref, before, after, tag, name, object_attributes: ticket } = body;
  const common = {
    repository: project.path_with_namespace,
    actor: body.user?.username ?? (body.user_username || body.user_name),
  };
  if (kind.endsWith('push')) {
    const head = body.commits.find(({ id }) => id === after) ?? body.commits.at(-1);
    const isRange = ![before, after].some((id) => /^0*$/.test(id));
    const link = isRange
      ? `${project.web_url}/-/compare/${before.slice(0, 12)}...${after.slice(0, 12)}`
      : head?.url;
    const commits = body.total_commits_count;
    return pushReport({
      ...common,
      ref,
      after,
      commits,
      message: head?.message,
      link: link ?? project.web_url,
    });
  }
  const given = ticket?.action ?? body.action;
  const action = ACTIONS.get(given) ?? given;
  if (kind === 'release') {
    return changeReport({
      ...common,
      action,
      subject: `release ${tag}`,
      title: name === tag ? '' : name,
      link: body.url,
    });
  }
  if (!ticket) return undefined;
  const subject = kind === 'issue' ? `issue #${ticket.iid}` : `merge request !${ticket.iid}`;
  return changeReport({ ...common, action, subject, title: ticket.title, link: ticket.url });
}
