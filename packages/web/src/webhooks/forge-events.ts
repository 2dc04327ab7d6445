import { line, type Report, withLink } from './report.js';

/** What all events of GitHub, Gitea and GitLab have. */
interface ForgeEvent {
  readonly repository: string;
  readonly actor: string;
  readonly link: string;
}

interface Push extends ForgeEvent {
  readonly ref: string;
  /** The commit that the ref now points at; all zeros if it was deleted. */
  readonly after: string;
  readonly commits: number;
  /** The message of the newest commit. */
  readonly message: string | undefined;
  readonly isForced?: boolean | undefined;
}

interface Change extends ForgeEvent {
  readonly action: string;
  /** Such as `pull request #7`. */
  readonly subject: string;
  readonly title: string;
}

/** Actions that do not read as a verb before their subject. */
const VERBS = new Map([
  ['synchronize', 'pushed to'],
  ['synchronized', 'pushed to'],
  ['ready_for_review', 'asked for reviews of'],
  ['review_requested', 'asked for a review of'],
  ['review_request_removed', 'withdrew a review request of'],
  ['converted_to_draft', 'made a draft of'],
  ['auto_merge_enabled', 'turned on auto-merge for'],
  ['auto_merge_disabled', 'turned off auto-merge for'],
  ['label_updated', 'labeled'],
  ['label_cleared', 'unlabeled'],
]);

export function pushReport(push: Push): Report {
  const { repository, actor, ref, commits, message, link } = push;
  const name = ref.replace(/^refs\/(heads|tags)\//, '');
  const what = `${ref.startsWith('refs/tags/') ? 'the tag' : 'the branch'} ${name}`;
  const verb = push.isForced ? 'force-pushed' : 'pushed';
  let deed = `${verb} ${commits} commit${commits === 1 ? '' : 's'} to ${name}${message ? `: ${message.split('\n', 1).join()}` : ''}`;
  if (commits === 0 || ref.startsWith('refs/tags/')) deed = `${verb} ${what}`;
  if (/^0+$/.test(push.after)) deed = `deleted ${what}`;
  return { text: withLink(line([`[${repository}]`, actor, deed]), link) };
}

export function changeReport({ repository, actor, action, subject, title, link }: Change): Report {
  const verb = VERBS.get(action) ?? action.replaceAll('_', ' ');
  const text = line([`[${repository}]`, actor, verb, title ? `${subject}: ${title}` : subject]);
  return { text: withLink(text, link), action };
}

/** Not an error, because a forge switches a hook off that keeps failing. */
export function otherEvent(event: string): Report {
  return {
    skipped: `a hook posts pushes, pull requests, issues, releases and pings, and this is "${line([event.slice(0, 100)])}"`,
  };
}
