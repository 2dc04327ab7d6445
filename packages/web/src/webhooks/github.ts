import type { IncomingHttpHeaders } from 'node:http';
import { z } from 'zod';
import { Forge, otherEvent } from './forge.js';
import { line, listOf, type Report, withLink, words } from './report.js';

const ZEROS = /\/0+\.{3}|\.{3}0+$/;

const Commit = z.object({ message: words });
const Ticket = z.object({ number: z.number(), title: words, html_url: words, merged: z.boolean().nullish() });

/** Gitea sends GitHub's bodies, with a few names of its own. */
const Body = z.object({
  action: words,
  repository: z.object({ full_name: words, html_url: words }).nullish(),
  organization: z.object({ login: words }).nullish(),
  sender: z.object({ login: words }).nullish(),
  zen: z.string().optional(),
  ref: words,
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

  const repository = body.repository?.full_name ?? body.organization?.login ?? 'GitHub';
  const home = body.repository?.html_url ?? '';
  if (event === 'ping') return { text: withLink(line([`[${repository}]`, 'The webhook works.']), home) };
  const forge = new Forge(repository, body.sender?.login ?? '');
  const { action, commits, release } = body;
  if (event === 'push' && body.ref) {
    // What is new or deleted is compared with zeros, or Gitea names only its own address.
    const compares = (link: string): boolean => link.includes('/', home.length) && !ZEROS.test(link);
    const link = [body.compare, body.compare_url].find(compares) ?? home;
    const count = body.total_commits ?? commits?.length ?? 0;
    return forge.pushed(body, count, (body.head_commit ?? commits?.at(-1))?.message, link);
  }
  if (event === 'release' && release)
    return forge.released(action, release.tag_name, release.name, release.html_url);
  const ticket = event === 'issues' ? body.issue : event === 'pull_request' && body.pull_request;
  if (!ticket) return undefined;
  const subject = `${event === 'issues' ? 'issue' : 'pull request'} #${ticket.number}`;
  const deed = action === 'closed' && ticket.merged ? 'merged' : action;
  return forge.changed(deed, subject, ticket.title, ticket.html_url);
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
