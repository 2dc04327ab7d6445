import { z } from 'zod';

/** The settings of `alerts`. */
export const alertsSchema = z.object({
  room: z
    .string()
    .min(1)
    .refine((room) => Buffer.byteLength(room) <= 256, 'must have at most 256 bytes')
    .describe('The room that is told. Everybody in it sees the names of endpoints and the causes.'),
  afterSeconds: z
    .number()
    .positive()
    .max(86_400)
    .default(60)
    .describe('How long something must be wrong before it is told.'),
});
