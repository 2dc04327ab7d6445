import { z } from 'zod';

/** How much the journal keeps. Past either limit, the oldest messages go. */
export const retentionSchema = z.object({
  maxDays: z
    .number()
    .min(0)
    .default(90)
    .describe('Remove a message this many days after it was stored. 0 sets no limit.'),
  maxMegabytes: z
    .int()
    .min(0)
    .default(512)
    .describe('Past this many MiB, remove the oldest messages of the largest rooms. 0 sets no limit.'),
});

export type RetentionLimits = z.output<typeof retentionSchema>;
