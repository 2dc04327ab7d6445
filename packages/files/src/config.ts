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
    .describe('Remove the oldest files when all together take more than this many MiB. 0 sets no limit.'),
});

export type FileLimits = z.output<typeof filesSchema>;

const MIB = 1024 * 1024;

export function limitsInBytes({ maxFileMegabytes, maxMegabytes }: FileLimits): {
  file: number;
  total: number;
} {
  const total = maxMegabytes * MIB || Infinity;
  return { file: Math.min(Math.floor(maxFileMegabytes * MIB), total), total };
}
