import { z } from 'zod';

const name = z
  .string()
  .min(1)
  .refine((text) => Buffer.byteLength(text) <= 256, 'must be at most 256 bytes');

/** Which scripts run, where they listen, and how much they may take. */
export const hubotSchema = z.object({
  name: name.default('hubot').describe('The name that the bot answers to, and speaks under.'),
  scripts: z
    .string()
    .min(1)
    .optional()
    .describe('The folder of the scripts. By default etc/scripts, beside the other settings.'),
  packages: z
    .array(z.string().regex(/^(@[\w.-]+\/)?\w[\w./-]*$/, 'must be the name of a package, without a version'))
    .default([])
    .describe('Installed npm packages of scripts, such as hubot-diagnostics.'),
  rooms: z
    .array(name)
    .min(1)
    .optional()
    .describe('The rooms in which the bot hears and speaks. By default all.'),
  maxBusySeconds: z
    .number()
    .min(0.5)
    .max(3600)
    .default(5)
    .describe('End a script that computes for this long without a pause.'),
  maxMegabytes: z.int().min(32).default(128).describe('The memory for the objects of all scripts, in MiB.'),
});

export type HubotConfig = z.output<typeof hubotSchema>;
