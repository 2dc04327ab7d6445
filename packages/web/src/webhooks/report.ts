import { z } from 'zod';

const LINE_LENGTH = 300;

/** What a webhook has to say. */
export interface Report {
  readonly text?: string;
  /** What happened to a pull request, an issue or a release, such as `opened`. */
  readonly action?: string;
  /** Its body says when it began, so the same body soon after is a retry, whatever came between. */
  readonly isAlert?: boolean;
  /** Why there is nothing to post. */
  readonly skipped?: string;
}

/** A text that senders may leave out, or give as null or as something else. */
export const words = z.string().catch('');

/** Joins the parts that there are into one line of a length that a chat can take. */
export function line(parts: readonly (string | false | undefined)[], separator = ' '): string {
  const whole = parts
    .filter(Boolean)
    .join(separator)
    .slice(0, 4 * LINE_LENGTH)
    .replace(/\s+/g, ' ')
    .trim();
  const characters = Array.from(whole);
  if (characters.length <= LINE_LENGTH) return whole;
  // At a space, because half a link is worse than none.
  return `${characters.slice(0, LINE_LENGTH).join('').replace(/ \S*$/, '')}…`;
}

/** What happened, and below it where to see more. */
export function withLink(text: string, link: string | undefined): string {
  return link && /^https?:\/\/\S{1,2000}$/.test(link) && !text.includes(link) ? `${text}\n${link}` : text;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
