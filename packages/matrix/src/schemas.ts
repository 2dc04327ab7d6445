import { z } from 'zod';

/** Anybody can put anything into an event's content, so a part that is wrong counts as absent. */
function lenient<T extends z.ZodType>(schema: T): z.ZodCatch<z.ZodOptional<T>> {
  return schema.optional().catch(undefined);
}

const text = lenient(z.string());
// Ids become parts of paths, so one that cannot be asked for would hold up its room.
const eventId = z.string().regex(/^\$[\x21-\x7e]{1,254}$/);
const roomId = z.string().regex(/^![\x21-\x7e]{1,254}$/);

/** Synapse allows 256 characters, but another server may pass on more. */
const name = lenient(z.string().transform((value) => value.slice(0, 256)));

const flag = lenient(z.boolean());
const count = lenient(z.int().min(1));
const level = lenient(z.coerce.number());

const fileSchema = z.object({
  url: z.string(),
  key: z.object({ k: z.string() }),
  iv: z.string(),
  hashes: z.object({ sha256: z.string() }),
});

/** Polls have their words in one of three forms, as the proposal for them has changed. */
const pollText = z
  .object({
    'org.matrix.msc1767.text': text,
    body: text,
    'm.text': lenient(z.array(z.object({ body: text })).max(10)),
  })
  .transform((words) => words['org.matrix.msc1767.text'] ?? words.body ?? words['m.text']?.at(-1)?.body);
const poll = lenient(z.object({ question: pollText, answers: lenient(z.array(pollText).max(100)) }));

const words = {
  msgtype: text,
  body: text,
  format: text,
  formatted_body: text,
  filename: text,
  url: text,
  file: lenient(fileSchema),
  geo_uri: text,
  info: lenient(z.object({ mimetype: text, size: lenient(z.int().min(0)) })),
  'm.spoiler': flag,
  'page.codeberg.everypizza.msc4193.spoiler': flag,
};

/** The keys that the hub reads, of all types of event. */
export const contentSchema = z.object({
  ...words,
  'm.new_content': lenient(z.object(words)),
  'm.relates_to': lenient(
    z.object({
      rel_type: text,
      event_id: lenient(eventId),
      key: text,
      is_falling_back: flag,
      'm.in_reply_to': lenient(z.object({ event_id: eventId })),
    }),
  ),
  'm.poll': poll,
  'org.matrix.msc3381.poll.start': poll,
  shortcode: text,
  'com.beeper.reaction.shortcode': text,
  redacts: text,

  // Of encrypted events
  algorithm: text,
  ciphertext: text,
  session_id: text,
  sender_key: text,
  device_id: text,

  // Of a room's state
  membership: text,
  displayname: name,
  redact_events: flag,
  'org.matrix.msc4293.redact_events': flag,
  topic: text,
  name: text,
  alias: text,
  live: flag,
  history_visibility: text,
  join_rule: text,
  replacement_room: lenient(roomId),
  rotation_period_ms: count,
  rotation_period_msgs: count,
});

export const powerSchema = z.object({
  users: lenient(z.record(z.string(), level)),
  users_default: level,
  ban: level,
  kick: level,
  redact: level,
});

const bareEvent = z.object({
  event_id: eventId,
  type: z.string(),
  sender: z.string(),
  origin_server_ts: z.number(),
  state_key: text,
  redacts: text,
  content: contentSchema.catch({}),
});

export const eventSchema = bareEvent.extend({
  unsigned: lenient(
    z.object({
      redacted_because: z.unknown().optional(),
      prev_content: lenient(contentSchema),
      transaction_id: text,
      /** The newest edit. Older servers give only its id. */
      'm.relations': lenient(z.object({ 'm.replace': lenient(bareEvent) })),
    }),
  ),
});

/** One event that is malformed must not hold up the others. It becomes undefined. */
const events = z.array(lenient(eventSchema)).default([]);

const timeline = z.object({ events, limited: z.boolean().optional() });
const state = z.object({
  events: z.array(lenient(eventSchema.pick({ type: true, content: true }))).default([]),
});
const byRoom = z.record(z.string(), z.object({ timeline, state, invite_state: state }).partial()).optional();

export const syncSchema = z.object({
  next_batch: z.string(),
  rooms: z.object({ join: byRoom, leave: byRoom, invite: byRoom }).optional(),
  to_device: lenient(z.object({ events: z.array(z.unknown()) })),
  device_lists: lenient(z.object({ changed: z.array(z.string()), left: z.array(z.string()) }).partial()),
  device_one_time_keys_count: lenient(z.record(z.string(), z.int().min(0))),
  device_unused_fallback_key_types: lenient(z.array(z.string())),
});
export const pageSchema = z.object({ chunk: events, end: z.string().nullish() });
export const whoamiSchema = z.object({ user_id: z.string(), device_id: text });
export const joinedSchema = z.object({ joined_rooms: z.array(z.string()) });
export const loginSchema = whoamiSchema.extend({ access_token: z.string().regex(/^[\x21-\x7e]+$/) });
export const roomSchema = z.object({ room_id: roomId });
export const membersSchema = z.object({ joined: z.record(z.string(), z.object({ display_name: name })) });
export const sentSchema = z.object({ event_id: eventId });
export const uploadedSchema = z.object({ content_uri: z.string() });
export const mediaConfigSchema = z.object({ 'm.upload.size': lenient(z.number()) });
export const errorSchema = z
  .object({
    errcode: lenient(z.string().max(255)),
    error: lenient(z.string().max(2_000)),
    retry_after_ms: lenient(z.number()),
  })
  .catch({});

export type EncryptedFile = z.output<typeof fileSchema>;
export type Content = z.output<typeof contentSchema>;
export type RoomEvent = z.output<typeof eventSchema>;
export type Sync = z.output<typeof syncSchema>;
