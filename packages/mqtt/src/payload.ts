import { type ChatMessage, type MessageDraft, plainText } from '@chat/api';
import { z } from 'zod';
import type { Route } from './config.js';

// A payload chooses neither its room nor its id: the settings decide the one, and a device's own "id" would make
// the broker drop all its later messages as repeats.
const jsonPayload = z.object({
  message: z.string().min(1),
  sender: z.string().min(1).optional().catch(undefined),
  kind: z.enum(['text', 'action', 'notice', 'event']).optional().catch(undefined),
});

/** The payload for a message. */
export function encode({ payload, format }: Route, message: ChatMessage): string {
  if (payload === 'json') return JSON.stringify(message);
  // In one pass, so that a placeholder in somebody's words stays as it is.
  return format.replace(/\{(sender|message|room)\}/g, (_, field: 'sender' | 'message' | 'room') =>
    plainText(message[field]),
  );
}

/** What a payload says. JSON of another shape, such as a sensor's readings, is passed on as text. */
export function decode(
  { payload, room }: Route,
  topic: string,
  text: string,
): Omit<MessageDraft, 'senderId'> {
  const fields = payload === 'json' ? jsonPayload.safeParse(parseJson(text)).data : undefined;
  return { room, sender: fields?.sender ?? topic, message: fields?.message ?? text, kind: fields?.kind };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
