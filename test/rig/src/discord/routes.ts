import {
  type APIGatewayBotInfo,
  type APIMessage,
  type APIWebhook,
  PermissionFlagsBits as Bit,
  RESTJSONErrorCodes as Code,
  Routes,
  WebhookType,
} from 'discord-api-types/v10';
import { Rejection } from './limits.js';
import { type Draft, invalid, need, type Posts } from './posts.js';
import { isThread, type Place, snowflake, type World } from './world.js';

/** `ids` are the parts of the path that vary. */
export type Call = Draft & { readonly ids: readonly string[]; readonly query: URLSearchParams };
export type Route = readonly [method: string, path: string, answer: (call: Call) => unknown];

/** Stands for a part of a path that varies. The paths themselves are those of `discord-api-types`. */
export const ANY = 'ANY';
/** One emoji, in Unicode's standard form. */
const EMOJI = new RegExp('^\\p{RGI_Emoji}$', 'v');

/** The calls of Discord's HTTP API that a bridge makes. */
export function routesOf(world: World, posts: Posts, gatewayUrl: string): Route[] {
  const placeOf = (id: string | null | undefined): Place =>
    world.places.find((place) => place.id === id) ?? unknown(Code.UnknownChannel, 'Channel');
  const allowed = ({ ids }: Call, permission: bigint): Place => {
    need(world, placeOf(ids[0]), permission);
    return placeOf(ids[0]);
  };
  const placesOf = ({ ids }: Call): Place[] => world.places.filter(({ guild_id }) => guild_id === ids[0]);
  const messageOf = (id: string | undefined, test: (message: APIMessage) => boolean): APIMessage => {
    const message = world.messages.get(id ?? '');
    return message && test(message) ? message : unknown(Code.UnknownMessage, 'Message');
  };
  const webhookOf = ({ ids: [id, token] }: Call): APIWebhook => {
    const webhook =
      world.webhooks.find((other) => other.id === id) ?? unknown(Code.UnknownWebhook, 'Webhook');
    if (webhook.token !== token) throw new Rejection(401, Code.InvalidWebhookToken, 'Invalid Webhook Token');
    return webhook;
  };
  const webhookPost = (call: Call): APIMessage => {
    const { id } = webhookOf(call);
    return messageOf(call.ids[2], ({ webhook_id }) => webhook_id === id);
  };
  const postIn = (call: Call): APIMessage => {
    const { id } = allowed(call, Bit.ViewChannel);
    return messageOf(call.ids[1], ({ channel_id }) => channel_id === id);
  };
  const botPost = (call: Call): APIMessage => {
    const message = postIn(call);
    if (message.author.id !== world.bot.id) allowed(call, Bit.ManageMessages);
    return message;
  };

  const gateway = (): APIGatewayBotInfo => ({
    url: gatewayUrl,
    shards: 1,
    session_start_limit: {
      total: 1000,
      remaining: world.loginsLeft,
      reset_after: 43_200_000,
      max_concurrency: 1,
    },
  });

  const member = ({ ids: [, id] }: Call): object => {
    const user = world.users.find((other) => other.id === id) ?? unknown(Code.UnknownMember, 'Member');
    return world.memberOf(user);
  };

  const members = ({ query }: Call): object[] => {
    const start = query.get('query')?.toLowerCase();
    if (start === undefined && !world.hasMembersIntent)
      throw new Rejection(403, Code.MissingAccess, 'Missing Access');
    return world.users
      .filter(({ id, username }) =>
        [username, world.nicks.get(id)].some((name) => name?.toLowerCase().startsWith(start ?? '')),
      )
      .slice(0, Number(query.get('limit') ?? 1))
      .map((user) => world.memberOf(user));
  };

  const react = (call: Call, isOn: boolean): undefined => {
    const { id, reactions = [] } = postIn(call);
    const name = call.ids[2] ?? '';
    if (!EMOJI.test(name)) throw new Rejection(400, Code.UnknownEmoji, 'Unknown Emoji');
    if (isOn && !reactions.some(({ emoji }) => emoji.name === name)) {
      allowed(call, Bit.AddReactions);
      if (reactions.length >= 20)
        throw new Rejection(
          400,
          Code.MaximumNumberOfReactionsReached,
          'Maximum number of reactions reached (20)',
        );
    }
    world.react(id, name, isOn, world.bot);
  };

  const reactors = (call: Call): object[] =>
    world.reactions
      .filter(
        ({ message, emoji }) => message === postIn(call).id && emoji.name === call.ids[2]?.split(':')[0],
      )
      .slice(0, Number(call.query.get('limit') ?? 25))
      .map(({ user }) => user);

  const history = (call: Call): APIMessage[] => {
    const place = allowed(call, Bit.ViewChannel);
    const [limit, after] = [Number(call.query.get('limit') ?? 50), call.query.get('after')];
    const before = call.query.get('before');
    if (before !== null && after !== null) throw invalid('before');
    if (!(limit >= 1 && limit <= 100)) throw invalid('limit');
    if (!world.may(place, Bit.ReadMessageHistory)) return [];
    const all = [...world.messages.values()].filter(({ channel_id }) => channel_id === place.id);
    const page = after
      ? all.filter(({ id }) => BigInt(id) > BigInt(after)).slice(0, limit)
      : all.filter(({ id }) => before === null || BigInt(id) < BigInt(before)).slice(-limit);
    return page.reverse();
  };

  const webhooksIn = (call: Call): APIWebhook[] => {
    const { id } = allowed(call, Bit.ManageWebhooks);
    return world.webhooks.filter(({ channel_id }) => channel_id === id);
  };

  const createWebhook = (call: Call): APIWebhook => {
    const { name } = call.body as { name?: string };
    if (webhooksIn(call).length >= 15) {
      throw new Rejection(
        400,
        Code.MaximumNumberOfWebhooksReached,
        'Maximum number of webhooks reached (15)',
      );
    }
    if (!name || /discord|clyde/i.test(name)) throw invalid('name');
    const webhook: APIWebhook = {
      id: snowflake(),
      type: WebhookType.Incoming,
      token: `webhook-secret-${snowflake()}`,
      channel_id: placeOf(call.ids[0]).id,
      application_id: world.application,
      name,
      avatar: null,
    };
    world.webhooks.push(webhook);
    return webhook;
  };

  const execute = (call: Call): APIMessage | undefined => {
    const webhook = webhookOf(call);
    const message = posts.byWebhook(
      placeOf(call.query.get('thread_id') ?? webhook.channel_id),
      webhook,
      call,
    );
    return call.query.get('wait') === 'true' ? message : undefined;
  };

  const everyone = ({ ids: [id] }: Call): object => ({
    id,
    name: '@everyone',
    permissions: `${world.permissions}`,
  });
  return [
    ['GET', Routes.user('@me'), () => world.bot],
    ['GET', Routes.currentApplication(), () => ({ id: world.application })],
    ['GET', Routes.userGuilds(), () => world.guilds],
    ['GET', Routes.gatewayBot(), gateway],
    [
      'GET',
      Routes.guildChannels(ANY),
      (call) => placesOf(call).filter((place) => !isThread(place) && world.may(place, Bit.ViewChannel)),
    ],
    [
      'GET',
      Routes.guildActiveThreads(ANY),
      (call) => ({ threads: placesOf(call).filter(isThread), members: [] }),
    ],
    ['GET', Routes.guild(ANY), (call) => ({ ...world.guild, owner_id: '1', roles: [everyone(call)] })],
    ['GET', Routes.guildMembers(ANY), members],
    ['GET', Routes.guildMembersSearch(ANY), members],
    ['GET', Routes.guildMember(ANY, ANY), member],
    ['GET', Routes.channel(ANY), (call) => allowed(call, Bit.ViewChannel)],
    ['GET', Routes.channelMessages(ANY), history],
    ['POST', Routes.channelMessages(ANY), (call) => posts.asBot(placeOf(call.ids[0]), call)],
    ['GET', Routes.channelMessage(ANY, ANY), postIn],
    ['GET', Routes.channelMessageReaction(ANY, ANY, ANY), reactors],
    ['PUT', Routes.channelMessageOwnReaction(ANY, ANY, ANY), (call) => react(call, true)],
    ['DELETE', Routes.channelMessageOwnReaction(ANY, ANY, ANY), (call) => react(call, false)],
    ['PATCH', Routes.channelMessage(ANY, ANY), (call) => posts.edit(botPost(call), call)],
    ['DELETE', Routes.channelMessage(ANY, ANY), (call) => world.remove(botPost(call).id)],
    ['GET', Routes.channelWebhooks(ANY), webhooksIn],
    ['POST', Routes.channelWebhooks(ANY), createWebhook],
    ['POST', Routes.webhook(ANY, ANY), execute],
    ['PATCH', Routes.webhookMessage(ANY, ANY, ANY), (call) => posts.edit(webhookPost(call), call)],
    ['DELETE', Routes.webhookMessage(ANY, ANY, ANY), (call) => world.remove(webhookPost(call).id)],
  ];
}

function unknown(code: Code, what: string): never {
  throw new Rejection(404, code, `Unknown ${what}`);
}
