import { line, type Report, withLink } from './report.js';

interface Push {
  readonly ref: string;
  /** The commit that the ref now points at; all zeros if it was deleted. */
  readonly after: string;
  readonly forced?: boolean | undefined;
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

/** Words what somebody did in a repository, in the same way for GitHub, Gitea and GitLab. */
export class Forge {
  constructor(
    private readonly repository: string,
    private readonly actor: string,
  ) {}

  /** `message` is that of the newest commit. */
  pushed({ ref, after, forced }: Push, commits: number, message: string | undefined, link: string): Report {
    const name = ref.replace(/^refs\/(heads|tags)\//, '');
    const isTag = ref.startsWith('refs/tags/');
    const what = `${isTag ? 'the tag' : 'the branch'} ${name}`;
    const verb = forced ? 'force-pushed' : 'pushed';
    if (/^0+$/.test(after)) return this.#did(`deleted ${what}`, '', link);
    if (commits === 0 || isTag) return this.#did(`${verb} ${what}`, '', link);
    const count = `${commits} commit${commits === 1 ? '' : 's'}`;
    return this.#did(`${verb} ${count} to ${name}`, message?.split('\n', 1)[0], link);
  }

  /** `subject` is such as `pull request #7`. */
  changed(action: string, subject: string, title: string, link: string): Report {
    const verb = VERBS.get(action) ?? action.replaceAll('_', ' ');
    return { ...this.#did(`${verb} ${subject}`, title, link), action };
  }

  released(action: string, tag: string, name: string, link: string): Report {
    return this.changed(action, `release ${tag}`, name === tag ? '' : name, link);
  }

  #did(deed: string, title: string | undefined, link: string): Report {
    return { text: withLink(line([`[${this.repository}] ${this.actor} ${deed}`, title], ': '), link) };
  }
}

/** Not an error, because a forge switches a hook off that keeps failing. */
export function otherEvent(event: string): Report {
  const name = line([event.slice(0, 100)]);
  return { skipped: `a hook posts pushes, pull requests, issues, releases and pings, and this is "${name}"` };
}
