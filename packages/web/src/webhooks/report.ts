import type { Formatted } from '@chat/api';
import { z } from 'zod';

/** What a webhook has to say. */
export interface Report {
  readonly text?: string;
  /** In place of `text`, from a sender that writes markup. */
  readonly formatted?: Formatted;
  /** Whether its files are hidden. */
  readonly spoiler?: boolean;
  /** What happened to a pull request, an issue or a release, such as `opened`. */
  readonly action?: string;
  /** Why there is nothing to post. */
  readonly skipped?: string;
}

/** A text that senders may leave out, or give as null or as something else. `catch` would make an error for each. */
export const words = z
  .unknown()
  .optional()
  .transform((value) => (typeof value === 'string' || typeof value === 'number' ? String(value) : ''));

/** A list that is given up at the first item that does not fit. `z.array` would word an error for each. */
export function listOf<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.array(z.unknown()).transform((all, context) => {
    const items: T[] = [];
    for (const each of all) {
      const { success, data } = item.safeParse(each);
      if (!success) {
        context.addIssue('has an item of another kind');
        break;
      }
      items.push(data);
    }
    return items;
  });
}

/** Joins the parts that there are into one line. It is never cut: each network splits or pastes what is long. */
export function line(parts: readonly (string | false | undefined)[], separator = ' '): string {
  return parts.filter(Boolean).join(separator).replace(/\s+/g, ' ').trim();
}

/** What happened, and below it the addresses at which to see more, unless it has them. */
export function withLink(text: string, ...links: (string | undefined)[]): string {
  const shown = new Set(text.split(/[\s()]+/));
  const missing = links.filter((link) => link && /^https?:\/\/\S+$/.test(link) && !shown.has(link));
  return [text, ...new Set(missing)].filter(Boolean).join('\n');
}
