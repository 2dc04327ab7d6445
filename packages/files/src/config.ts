import { z } from 'zod';

/** How much the hub keeps of attachments. */
export const filesSchema = z.object({
  maxFileMegabytes: z
    .number()
    .positive()
    .default(25)
    .describe('The largest file that is kept, in MiB. A larger one is only named in its message.'),
  maxMegabytes: z
    .int()
    .min(0)
    .default(1024)
    .describe(
      'Past this many MiB in all, remove the oldest files of the room that has most. 0 sets no limit.',
    ),
});

export const MIB = 1024 * 1024;

export type ByteLimits = Readonly<Record<'file' | 'total', number>>;

export function limitsInBytes({ maxFileMegabytes, maxMegabytes }: z.output<typeof filesSchema>): ByteLimits {
  const total = maxMegabytes * MIB || Infinity;
  return { file: Math.min(Math.floor(maxFileMegabytes * MIB), total), total };
}
