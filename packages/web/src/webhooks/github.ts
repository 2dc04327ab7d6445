import type { IncomingHttpHeaders } from 'node:http';
import { z } from 'zod';
import { changeReport, otherEvent, pushReport } from './forge-events.js';
import { line, listOf, type Report, withLink, words } from './report.js';

const Commit = z.object({ message: words });
const Ticket = z.object({ number: z.number(), title: words, html_url: words, merged: z.boolean().nullish() });

/** Gitea sends GitHub's bodies, with a few names of its own. */
const Body = z.object({
  action: words,
  repository: z.object({ full_name: words, html_url: words }).nullish(),
  organization: z.object({ login: words }).nullish(),
  sender: z.object({ login: words }).nullish(),
  zen: z.string().optional(),
  ref: z.string().nullish(),
  after: words,
  forced: z.boolean().optional(),
  compare: words,
  compare_url: words,
  commits: listOf(Commit).nullish(),
  total_commits: z.number().optional(),
  head_commit: Commit.nullish(),
  pull_request: Ticket.nullish(),
  issue: Ticket.nullish(),
  release: z.object({ tag_name: words, name: words, html_url: words }).nullish(),
  comment: z.unknown().optional(),
});

/** Reads an event of GitHub or Gitea. */
export function githubReport(json: unknown, headers: IncomingHttpHeaders): Report | undefined {
  const { data: body } = Body.safeParse(json);
  const event =
    (headers['x-gitea-event'] ?? headers['x-github-event'])?.toString() ?? (body && eventOf(body));
  if (event === undefined) return undefined;
  if (!['ping', 'push', 'pull_request', 'issues', 'release'].includes(event)) return otherEvent(event);
  if (!body) return undefined;

  const { action, ref, commits, pull_request: pull, issue, release } = body;
  const repository = body.repository?.full_name ?? body.organization?.login ?? 'GitHub';
  const common = { repository, actor: body.sender?.login ?? '', action };
  const home = body.repository?.html_url ?? '';
  // What is new or deleted is compared with zeros, or Gitea names only its own address.
  const comparesCommits = (link: string): boolean =>
    link.includes('/', home.length) && !/\/0+\.{3}|\.{3}0+$/.test(link);
  if (event === 'ping') return { text: withLink(line([`[${repository}]`, 'The webhook works.']), home) };
  if (event === 'push' && ref) {
    return pushReport({
      ...common,
      ref,
      after: body.after,
      commits: body.total_commits ?? commits?.length ?? 0,
      message: (body.head_commit ?? commits?.at(-1))?.message,
      isForced: body.forced,
      link: [body.compare, body.compare_url].find(comparesCommits) ?? home,
    });
  }
  if (event === 'release' && release) {
    const { tag_name: tag, name, html_url: link } = release;
    return changeReport({ ...common, subject: `release ${tag}`, title: name === tag ? '' : name, link });
  }
  const ticket = event === 'issues' ? issue : event === 'pull_request' && pull;
  if (!ticket) return undefined;
  return changeReport({
    ...common,
    action: action === 'closed' && ticket.merged ? 'merged' : action,
    subject: `${event === 'issues' ? 'issue' : 'pull request'} #${ticket.number}`,
    title: ticket.title,
    link: ticket.html_url,
  });
}

/** For a body that was saved and is sent again without its headers. */
function eventOf(body: z.infer<typeof Body>): string | undefined {
  if (body.zen !== undefined) return 'ping';
  if (!body.repository) return undefined;
  if (body.comment) return 'comment';
  if (body.commits) return 'push';
  if (body.pull_request) return 'pull_request';
  if (body.issue) return 'issues';
  return body.release ? 'release' : undefined;
}
