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

const words = {
  msgtype: text,
  body: text,
  filename: text,
  url: text,
  geo_uri: text,
  info: lenient(z.object({ mimetype: text, size: lenient(z.int().min(0)) })),
};

/** The keys that the hub reads, of all types of event. */
export const contentSchema = z.object({
  ...words,
  'm.new_content': lenient(z.object(words)),
  'm.relates_to': lenient(
    z.object({
      rel_type: text,
      event_id: lenient(eventId),
      is_falling_back: lenient(z.boolean()),
      'm.in_reply_to': lenient(z.object({ event_id: eventId })),
    }),
  ),
  redacts: text,
  membership: text,
  displayname: name,
  topic: text,
  name: text,
  alias: text,
  history_visibility: text,
  replacement_room: lenient(roomId),
});

export const eventSchema = z.object({
  event_id: eventId,
  type: z.string(),
  sender: z.string(),
  origin_server_ts: z.number(),
  state_key: text,
  redacts: text,
  content: contentSchema.catch({}),
  unsigned: lenient(
    z.object({ redacted_because: z.unknown().optional(), prev_content: lenient(contentSchema) }),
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
});
export const pageSchema = z.object({ chunk: events, end: z.string().nullish() });
export const whoamiSchema = z.object({ user_id: z.string() });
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

export type Content = z.output<typeof contentSchema>;
export type RoomEvent = z.output<typeof eventSchema>;
export type Sync = z.output<typeof syncSchema>;
