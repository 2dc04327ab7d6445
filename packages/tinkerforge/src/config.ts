import { MESSAGE_LIMITS } from '@chat/api';
import { z } from 'zod';
import { isUid } from './uid.js';

const room = z
  .string()
  .min(1)
  .refine((name) => Buffer.byteLength(name) <= MESSAGE_LIMITS.room, 'must be at most 256 bytes long')
  .default('main');

const uid = z.string().refine(isUid, 'must be a UID as Brick Viewer shows it, such as b1Q').optional();

/** The PID `tf`. */
export const connectionSchema = z.object({
  host: z
    .string()
    .regex(/^(?![^:]*:\d+$)[\w.:%-]{1,253}$/, 'must be a host name or an IP address, without a port')
    .default('localhost')
    .describe('Where the Brick Daemon, or an Ethernet or WIFI Extension, listens.'),
  port: z.int().min(1).max(65_535).default(4223).describe('Its TCP port.'),
  secret: z
    .string()
    .regex(/^[ -~]{0,64}$/, 'must be at most 64 printable ASCII characters')
    .optional()
    .describe('Its authentication secret, if it has one.')
    .meta({ writeOnly: true }),
  timeoutMs: z
    .int()
    .min(100)
    .max(60_000)
    .default(2_500)
    .describe(
      'How long a device may take to answer. Each is asked for a sign of life at twice this interval.',
    ),
});

/** The PID `tf.lcd`. */
export const lcdSchema = z.object({
  room: room.describe('The room that the display shows.'),
  uid: uid.describe('The display to use. Without it, the first that is found.'),
  historySize: z.int().min(1).max(1_000).default(1_000).describe('How many messages the buttons can reach.'),
});

/** The PID `tf.motion`. */
export const motionSchema = z.object({
  room: room.describe('The room that hears of motion.'),
  uid: uid.describe('The detector to use. Without it, all that are found.'),
  quietSeconds: z
    .number()
    .min(0)
    .default(0)
    .describe('After reporting motion, ignore further motion for this long.'),
});

/** The three PIDs as one object, for `connectTinkerforge`. */
export const optionsSchema = connectionSchema.extend({
  lcd: lcdSchema.prefault({}),
  motion: motionSchema.prefault({}),
});

/** The keys of the PID `tf`, with those of `tf.lcd` under `lcd` and those of `tf.motion` under `motion`. */
export type TinkerforgeOptions = z.input<typeof optionsSchema>;
export type ConnectionConfig = z.output<typeof connectionSchema>;
export type LcdConfig = z.output<typeof lcdSchema>;
export type MotionConfig = z.output<typeof motionSchema>;
