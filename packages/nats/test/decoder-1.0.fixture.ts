// How version 1.0 reads an entry and a node's record. This is frozen: hubs that run it share streams with newer ones.
import { z } from 'zod';

const KINDS = ['text', 'action', 'notice', 'event'];
const utf8 = new TextDecoder('utf-8', { fatal: true });

const roomToken = (room: string) =>
  room.replace(/[^\w-]+/g, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'));

function checked(field: string, value: unknown, limit: number) {
  if (typeof value !== 'string' || value === '') throw new Error(`${field} must be text, and not empty.`);
  if (Buffer.byteLength(value) > limit) throw new Error(`${field} is too long.`);
  return value;
}

/** Throws if any part of the entry is invalid, and that hub then sets all of it aside. */
export function decodeAsVersion1({ subject, data }: { subject: string; data: Uint8Array }) {
  const { v, node, room, messages } = Object(JSON.parse(utf8.decode(data)));
  if (v !== 1) throw new Error('v must be 1, the only version that this hub reads.');
  if (typeof node !== 'string' || typeof room !== 'string' || subject !== `chat.${roomToken(room)}.${node}`) {
    throw new Error('room and node must be those of its subject.');
  }
  if (!Array.isArray(messages) || messages.length === 0 || messages.length > 200) {
    throw new Error('messages must be a list of 1 to 200.');
  }
  return messages.map((item) => {
    const { id, time, sender, message, kind = 'text' } = Object(item);
    if (id === undefined || time === undefined) throw new Error('each message needs an id and a time.');
    if (!KINDS.includes(kind)) throw new Error(`kind must be one of ${KINDS.join(', ')}.`);
    if (!Number.isInteger(time) || time < 0 || time > 8.64e15) {
      throw new Error('time must be whole milliseconds since 1970.');
    }
    return {
      id: checked('id', id, 256),
      time,
      sender: checked('sender', sender, 256),
      message: checked('message', message, 65_536),
      room: checked('room', room, 256),
      kind,
    };
  });
}

const position = z.object({ sequence: z.int().min(0).optional(), time: z.int().min(0).max(8.64e15) });

export const recordOfVersion1 = z.object({
  run: z.uuid(),
  progress: z.object({
    created: z.string(),
    positions: z.record(z.string(), position),
    invalid: z.int(),
    missed: z.int(),
  }),
});
