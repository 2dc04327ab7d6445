import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Socket } from 'node:net';
import type { FarSide } from '@chat/testkit';
import { type APIMessage, PermissionFlagsBits as Bit } from 'discord-api-types/v10';
import { WebSocketServer } from 'ws';
import { later } from '../clean-up.js';
import { freePort } from '../ports.js';
import { FakeApi } from './api.js';
import { FakeGateway } from './gateway.js';
import { Limits } from './limits.js';
import { shown, STYLED, stylesIn, STYLES } from './markup.js';
import { Posts } from './posts.js';
import { routesOf } from './routes.js';
import { type Place, World } from './world.js';

/** A Discord server with a bot, the member alice and the channel `general`. */
export interface FakeDiscord {
  /** The keys of `discord` that reach it. */
  readonly settings: { token: string; guild: string; api: string; channel: string[] };
  /** The channel `general`. */
  readonly network: Required<
    Omit<NonNullable<FarSide['network']>, 'forgeEdit' | 'repeatsAfterLostAnswer'>
  > & { everything(): string };
  readonly general: Place;
  readonly world: World;
  readonly gateway: FakeGateway;
  readonly api: FakeApi;
  readonly posts: Posts;
  /** Members can still post. The sessions can be resumed, until `gateway.expireSessions()`. */
  readonly goAway: () => Promise<void>;
  readonly comeBack: () => Promise<void>;
  readonly isConnected: () => boolean;
  readonly close: () => Promise<void>;
}

/** `timeScale` shortens the windows of the rate limits. With 1 they are Discord's own. */
export async function startFakeDiscord({ timeScale = 0.01 } = {}): Promise<FakeDiscord> {
  const port = await freePort();
  const world = new World(`http://127.0.0.1:${port}`);
  // So that the hub's moderator can delete people's posts. The README's invitation does not ask for it.
  world.permissions |= Bit.ManageMessages;
  const general = world.addPlace('general');
  const gateway = new FakeGateway(world, `ws://127.0.0.1:${port}/gateway`);
  const posts = new Posts(world, new Limits(timeScale));
  const api = new FakeApi(world, routesOf(world, posts, gateway.url));

  const sockets = new Set<Socket>();
  const upgrades = new WebSocketServer({ noServer: true, maxPayload: 4096 });
  const server = createServer((request, response) => {
    api.serve(request, response).catch(() => response.destroy());
  });
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  server.on('upgrade', (request, socket, head) => {
    const { searchParams } = new URL(request.url ?? '', world.origin);
    upgrades.handleUpgrade(request, socket, head, (accepted) => gateway.accept(accepted, searchParams));
  });
  const comeBack = async (): Promise<void> => {
    if (!server.listening) await once(server.listen(port, '127.0.0.1'), 'listening');
  };
  const goAway = async (): Promise<void> => {
    const closed = new Promise((resolve) => server.close(resolve));
    for (const socket of sockets) socket.destroy();
    await closed;
  };
  await comeBack();
  later(goAway);

  const isOwn = ({ author, application_id, channel_id }: APIMessage): boolean =>
    channel_id === general.id && (author.id === world.bot.id || application_id === world.application);
  const network: FakeDiscord['network'] = {
    secrets: [world.token, 'webhook-secret-'],
    posts: () =>
      [...world.messages.values()].filter(isOwn).map((message) => {
        const { id, author, content, webhook_id, message_reference, attachments } = message;
        const [file] = attachments.map((one) => ({
          name: one.filename,
          bytes: world.files.get(one.id) ?? Buffer.of(),
        }));
        const text = (webhook_id ? `${author.username}: ` : '') + shown(content);
        return {
          ...{ id, text, replyTo: message_reference?.message_id, file, notifies: posts.notified.get(id) },
          get styled() {
            return stylesIn(content);
          },
        };
      }),
    post(content, { replyTo, file } = {}) {
      const message_reference =
        replyTo === undefined ? undefined : { channel_id: general.id, message_id: replyTo };
      const attachments = file ? [world.attach(file)] : [];
      return Promise.resolve(world.create(general, { content, message_reference, attachments }).id);
    },
    edit: (id, text) => Promise.resolve(world.edit(id, text)),
    remove: (id) => Promise.resolve(world.remove(id)),
    styles: STYLES,
    postStyled: () => network.post(STYLED),
    react: (id, emoji, isOn) => Promise.resolve(world.react(id, emoji, isOn)),
    reactionsOn: (id) =>
      (world.messages.get(id)?.reactions ?? [])
        .filter(({ me }) => me)
        .map(({ emoji }) => emoji.name?.replaceAll('\ufe0f', '') ?? ''),
    isThere: (id) => world.messages.has(id),
    everything: () =>
      [...world.messages.values()]
        .flatMap(({ author, content, attachments }) => [
          `${author.username}: ${shown(content)}`,
          ...attachments.map(
            ({ id, filename }) => `${filename} ${Buffer.from(world.files.get(id) ?? []).toString()}`,
          ),
        ])
        .join('\n'),
    limitRate: () => (posts.isLimitedOnce = true),
    loseAnswer: () => (api.losesAnswer = true),
    refuse: (word) => posts.refusedWords.push(word),
    pingsCrowd: () => posts.hasPingedCrowd,
  };
  return {
    settings: {
      token: world.token,
      guild: world.guild.name,
      api: `${world.origin}/api`,
      channel: ['general'],
    },
    ...{ network, general, world, gateway, api, posts, goAway, comeBack },
    isConnected: () => sockets.size > 0,
    close: goAway,
  };
}
