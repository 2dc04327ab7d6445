import { MESSAGE_LIMITS } from '@chat/api';
import { z } from 'zod';

export const webSettings = z.object({
  host: z
    .string()
    .min(1)
    .default('127.0.0.1')
    .describe('The address to listen on. 0.0.0.0 lets other machines in.'),
  port: z.int().min(0).max(65_535).default(8080).describe('The port to listen on. 0 takes any free one.'),
  token: z
    .string()
    .regex(/^[!-~]{1,512}$/, 'must be 1 to 512 ASCII characters without spaces')
    .optional()
    .meta({ writeOnly: true })
    .describe('The secret that every client sends. Default: generated, and kept in the data folder.'),
  room: z
    .string()
    .min(1)
    .refine((room) => Buffer.byteLength(room) <= MESSAGE_LIMITS.room, 'must have at most 256 bytes')
    .default('main')
    .describe('The room of a post that names no gateway, and the one that the page opens first.'),
  echo: z
    .boolean()
    .default(true)
    .describe("Whether streams get their own client's posts when the token names no client."),
  allowedHosts: z
    .array(z.string().regex(/^[\w.-]+$/, 'must be a host name, without scheme or port'))
    .default([])
    .describe('The host names under which the hub is reached, besides localhost and IP addresses.'),
  requestsPerMinute: z
    .int()
    .min(0)
    .default(30_000)
    .describe('The most requests and WebSocket posts from one address in a minute. 0 turns the limit off.'),
  maxStreams: z
    .int()
    .min(1)
    .default(2_000)
    .describe('The most streams and WebSockets that are open at once.'),
});

/** The settings of the PID `web`, and the options of `connectWeb`. */
export type WebOptions = z.input<typeof webSettings>;

export type WebSettings = z.output<typeof webSettings>;
