import { z } from 'zod';
import { MESSAGE_LIMITS } from '../../message.js';
import { warnIf } from '../../schema.js';
import { NAME_CHOICES } from '../contract/names.js';
import { compilePattern } from '../in/ignore.js';
import { PLACEHOLDERS } from '../text/format.js';

const USUAL_FORMAT = '<{sender}> {message}';

const room = z
  .string()
  .min(1)
  .refine((value) => Buffer.byteLength(value) <= MESSAGE_LIMITS.room, 'must have at most 256 bytes');
/** A short text that can stand in a line of any network. */
export const oneLine = z
  .string()
  .min(1)
  .max(300)
  // eslint-disable-next-line no-control-regex -- no setting may end an IRC line or start a CTCP
  .regex(/^[^\x00\x01\r\n]*$/, 'must be one line, without NUL or CTCP characters');
const placeholders = PLACEHOLDERS.map((name) => `{${name}}`);
const format = oneLine
  .refine((value) => value.split('{message}').length === 2, 'must contain {message} once')
  .refine(
    (value) => value.match(/\{\w+\}/g)?.every((found) => placeholders.includes(found)) ?? true,
    `may only use the placeholders ${placeholders.join(', ')}`,
  );

function compiles(pattern: string): boolean {
  try {
    return Boolean(compilePattern(pattern));
  } catch {
    return false;
  }
}

const pattern = z
  .string()
  .refine(compiles, 'must be a regular expression')
  .meta({
    warnings: [
      warnIf(
        /^\/.+\/[gimsuy]*$/,
        'looks like /pattern/flags, but the slashes count as text. Leave them out, and write (?i) in front to ignore case',
      ),
    ],
  });
const rooms = z.array(room).min(1).max(100);
const flag = (usually: boolean, meaning: string): z.ZodDefault<z.ZodBoolean> =>
  z.boolean().describe(meaning).default(usually);

/** The keys that every chat network has, with their defaults. */
const topLevel = {
  room: room.describe('The room that is relayed.').default('main'),
  rooms: rooms
    .describe('Several rooms, in place of room. Nothing passes from one to another through this channel.')
    .optional(),
  inRooms: rooms
    .describe('The rooms that get what is said here, if they differ from room or rooms.')
    .optional(),
  outRooms: rooms
    .describe('The rooms whose messages are written here, if they differ from room or rooms.')
    .optional(),
  direction: z
    .enum(['in', 'out', 'both'])
    .describe('"in" only listens to the network; "out" only writes to it.')
    .default('both'),
  format: format.describe(`A relayed line, made of ${placeholders.join(', ')}.`).default(USUAL_FORMAT),
  actionFormat: format.describe('The same for a /me.').default('* {sender} {message}'),
  label: oneLine
    .max(100)
    .describe('What {network} shows for messages from here. Default: the ~NAME, or the protocol.')
    .optional(),
  ignoreNicks: z
    .array(oneLine)
    .describe('Names whose lines are not relayed, such as other bots. * stands for any text.')
    .default([]),
  ignoreNickPattern: pattern
    .describe('The same for the names that match this regular expression.')
    .optional(),
  ignorePattern: pattern
    .describe(
      'Incoming text that matches this regular expression is not relayed. (?i) in front ignores case.',
    )
    .optional(),
  events: flag(false, 'Relay joins, leaves, changes of name and topics as events.'),
  showEvents: flag(true, 'Write the events of other channels here.'),
  formatting: flag(true, 'Write bold text, code, spoilers and other formatting here.'),
  mentions: flag(true, 'A relayed @name, or name: in front, notifies the one member here who has that name.'),
  avatar: oneLine
    .regex(/^https?:\/\/\S+$/, 'must be an address such as https://example.org/{sender}.png')
    .describe("The address of a picture for senders who have none. It may have a format's placeholders.")
    .optional(),
  edits: flag(true, 'Relay the edits that are made here.'),
  quotes: flag(true, 'Where a reply cannot show as one here, quote the words that it answers.'),
  reactions: flag(true, 'Relay reactions, where the network has them.'),
  showReactions: flag(false, 'Where the network has no reactions, say them in a line.'),
  who: flag(false, 'Answer !who here with who is in the room elsewhere.'),
  names: z
    .enum(NAME_CHOICES)
    .describe('Which name is relayed from here. On Telegram, nickname is the first name; full is for Slack.')
    .default('display'),
  catchUpHours: z.number().positive().describe('Waiting messages older than this are skipped.').default(24),
  catchUpCount: z.int().min(1).describe('After an outage, only the newest so many are sent.').default(1000),
};

/** The same keys without their defaults. Each can also stand under `channels.NAME`. */
export const sharedKeys = Object.fromEntries(
  Object.entries(topLevel).map(([name, key]) => [name, key.unwrap()]),
) as {
  [Name in keyof typeof topLevel]: ReturnType<(typeof topLevel)[Name]['unwrap']>;
};

const perChannel = z.object(sharedKeys).partial();
type PerChannel = z.output<typeof perChannel>;

type ChannelKeys<Own extends z.ZodRawShape> = typeof topLevel & {
  channel: z.ZodOptional<z.ZodArray<z.ZodString>>;
  channels: z.ZodDefault<z.ZodRecord<z.ZodString, z.ZodObject<typeof perChannel.shape & Own>>>;
};

/**
 * The shared keys with their defaults, to spread into a schema. `name` checks and describes the name of one of the
 * network's channels, and `own` has further keys for `channels.NAME`, each of them optional.
 */
export function channelKeys<Own extends z.ZodRawShape = typeof perChannel.shape>(
  name: z.ZodString,
  { format = USUAL_FORMAT, own }: { readonly format?: string; readonly own?: Own } = {},
): ChannelKeys<Own> {
  const channels = z
    .record(z.string(), z.object({ ...perChannel.shape, ...own }))
    // Not as the record's key schema, whose message zod replaces with "Invalid key".
    .superRefine((all, context) => {
      for (const key of Object.keys(all)) {
        for (const { message } of name.safeParse(key).error?.issues ?? []) {
          context.addIssue({ code: 'custom', message, path: [key] });
        }
      }
    })
    .default({})
    .describe('Channels with settings of their own. The top-level keys are their defaults.');
  return {
    channel: z
      .array(name)
      .optional()
      .describe(`The channels to relay, besides those under "channels". ${name.description ?? ''}`.trim()),
    ...topLevel,
    format: sharedKeys.format.default(format),
    channels: channels as ChannelKeys<Own>['channels'],
  };
}

/** What the engine needs to know about one of a network's channels: the shared keys, of which these must be there. */
export interface ChannelSettings extends Readonly<Omit<PerChannel, 'rooms' | 'ignoreNicks'>> {
  readonly name: string;
  readonly rooms: readonly string[];
  readonly direction: 'in' | 'out' | 'both';
  readonly format: string;
  readonly actionFormat: string;
  readonly ignoreNicks: readonly string[];
  readonly events: boolean;
  /** For a place that people read, as `ListenerProperties` describes. */
  readonly catchUp?: { readonly maxAgeMs: number; readonly maxCount: number } | undefined;
}

type SharedConfig = z.output<z.ZodObject<typeof topLevel>> & {
  readonly channel?: readonly string[] | undefined;
  readonly channels: Readonly<Record<string, PerChannel>>;
};

/** Each channel that the settings name, with its own keys over those of the top level. Names that `fold` alike are one. */
export function channelsOf<C extends SharedConfig>(
  config: C,
  fold: (name: string) => string = (name) => name,
): (C & C['channels'][string] & Required<Pick<ChannelSettings, 'catchUp'>> & ChannelSettings)[] {
  const found = new Map<string, PerChannel & { name: string }>();
  const listed = (config.channel ?? []).map((name): [string, PerChannel] => [name, {}]);
  for (const [name, keys] of [...listed, ...Object.entries(config.channels)]) {
    const given = Object.entries<unknown>(keys).filter(([, value]) => value !== undefined);
    found.set(fold(name), { name, ...found.get(fold(name)), ...Object.fromEntries(given) });
  }
  return [...found.values()].map((own) => {
    const merged = { ...config, ...own } as C & C['channels'][string] & { name: string };
    const rooms = own.rooms ?? (own.room === undefined ? config.rooms : undefined) ?? [merged.room];
    const catchUp = { maxAgeMs: merged.catchUpHours * 3_600_000, maxCount: merged.catchUpCount };
    // A channel that names its own rooms takes none from the top level.
    const { inRooms, outRooms } = (own.rooms ?? own.room) ? own : merged;
    return { ...merged, rooms: [...new Set(rooms)], inRooms, outRooms, catchUp };
  });
}
