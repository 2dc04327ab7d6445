import { baseUrl, channelKeys, type ChannelSettings } from '@chat/api/channel';
import { z } from 'zod';

/** Rooms of version 12 have ids without a `:server` part. */
const ROOM = /^(#[^\p{C}:]+:[^\s\p{C}]+|![^\s\p{C}]+)$/u;

const encrypted = z
  .boolean()
  .describe('Read and write encrypted rooms, which lets their talk out to the other networks.');

/** The settings of `matrix`. */
export const matrixSchema = z
  .object({
    server: baseUrl('must be a URL such as https://matrix.example.org').describe(
      "The URL of the account's homeserver.",
    ),
    token: z
      .string()
      .regex(/^[\x21-\x7e]+$/, 'must be an access token, which has no spaces')
      .optional()
      .meta({ writeOnly: true })
      .describe("An access token of the hub's account, in place of user and password."),
    user: z.string().min(1).optional().describe("The hub's account, such as @hub:example.org."),
    password: z.string().min(1).optional().meta({ writeOnly: true }).describe('Its password.'),
    encrypted: encrypted.default(false),
    recoveryKey: z
      .string()
      .min(1)
      .max(200)
      .optional()
      .meta({ writeOnly: true })
      .describe(
        "The account's recovery key, with which the hub signs its device if the account was used in another client.",
      ),
    ...channelKeys(
      z
        .string()
        .max(255)
        .regex(ROOM, "must be a room's alias, such as #lobby:example.org, or its id, which starts with !")
        .describe('Each is the alias or the id of a Matrix room.'),
      { own: { encrypted: encrypted.optional() } },
    ),
  })
  .superRefine(({ token, user, password }, context) => {
    const fault = (key: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [key], message });
    if (token !== undefined) {
      if (password !== undefined) fault('password', 'cannot be used with token. Remove one of them');
    } else if (user === undefined) fault('user', 'is needed, with password, unless token is set');
    else if (password === undefined) fault('password', 'is needed, unless token is set');
  });

/** The options of `connectMatrix`: the keys of `matrix`. */
export type MatrixOptions = z.input<typeof matrixSchema>;
export type MatrixConfig = z.output<typeof matrixSchema>;
export type MatrixSettings = ChannelSettings & { readonly encrypted?: boolean | undefined };
