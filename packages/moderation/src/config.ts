import { describeError, MESSAGE_LIMITS } from '@chat/api';
import { z } from 'zod';

const name = z
  .string()
  .trim()
  .min(1)
  .refine((text) => Buffer.byteLength(text) <= MESSAGE_LIMITS.sender, 'is longer than a name may be');

const ruleKeys = z.object({
  pattern: z.string().min(1).max(10_000).describe('An RE2 pattern. Begin it with (?i) to ignore case.'),
  replace: z
    .string()
    .max(1_000)
    .optional()
    // With a default in sight, the launcher passes an empty value on.
    .meta({
      default: '',
      description: 'Put this in place of each match. $1 is the first group, and $$ a dollar.',
    }),
  rename: z.boolean().default(false).describe("Apply replace to people's names, and not to the text."),
  drop: z.boolean().default(false).describe('Drop a message that matches.'),
  unwrap: z
    .boolean()
    .default(false)
    .describe(
      "Take the name and the text from the groups sender and message, for another relay's lines. A single group is the name, and the match is cut out.",
    ),
  rooms: z.array(z.string()).optional().describe('Only in these rooms.'),
  networks: z.array(z.string()).optional().describe('Only for what was said on these networks.'),
  protocols: z.array(z.string()).optional().describe('Only for these kinds of network, such as irc.'),
  authors: z.array(z.string()).optional().describe('Only for these people: names, or NETWORK:AUTHOR.'),
  senderPattern: z.string().min(1).max(10_000).optional().describe('Only for names that match this pattern.'),
});

export type Rule = z.output<typeof ruleKeys>;

const rule = ruleKeys.superRefine(async (given, context) => {
  const [key, message] = (await faultOf(given)) ?? [];
  if (key) context.addIssue({ code: 'custom', path: [key], message });
});

/** Who is renamed, and which text is rewritten or dropped. */
export const moderationSchema = z.object({
  names: z
    .record(z.string(), name.describe('The name to show for this person: a name, or NETWORK:AUTHOR.'))
    .default({}),
  rules: z.record(z.string(), rule).default({}),
});

export type ModerationConfig = z.output<typeof moderationSchema>;

async function faultOf(given: Rule): Promise<[keyof Rule, string] | undefined> {
  const { pattern, replace, rename, drop, unwrap } = given;
  if ([replace !== undefined, drop, unwrap].filter(Boolean).length !== 1) {
    return ['pattern', 'needs exactly one of replace, drop and unwrap beside it'];
  }
  if (rename && replace === undefined) return ['rename', 'needs replace beside it'];
  const { Pattern, groupsIn } = await import('./rules/pattern.js');
  for (const key of ['pattern', 'senderPattern'] as const) {
    try {
      new Pattern(given[key] ?? '');
    } catch (error) {
      // The library quotes the pattern with the flag that it was given in front.
      const cause = describeError(error).replace('error parsing regexp: ', '').replace('`(?s)', '`');
      return [key, `is no RE2 pattern (${cause}; RE2 has no lookaround or backreferences)`];
    }
  }
  const compiled = new Pattern(pattern);
  if (unwrap && !compiled.hasSingleGroup && !(compiled.hasGroup('sender') && compiled.hasGroup('message'))) {
    return ['pattern', 'needs the groups sender and message, as in ^<(?P<sender>[^>]+)> (?P<message>.*)'];
  }
  if (drop && compiled.fitsNothing) return ['pattern', 'matches the empty text. Use + in place of *'];
  const missing = groupsIn(replace ?? '').find((group) => !compiled.hasGroup(group));
  if (missing !== undefined)
    return ['replace', `has $${missing}, but the pattern has no such group. A dollar is $$`];
  return undefined;
}
