import type { Socket } from 'node:net';
import { type Child, IrcClient, later, startMosquitto, startNgircd } from '@chat/rig';
import { startFakeDiscord } from '@chat/rig/discord/fake';
import { ircNetwork } from '@chat/rig/irc-network';
import { HUB, startFakeMatrix } from '@chat/rig/matrix/fake';
import { startFakeMattermost, TOWN_SQUARE } from '@chat/rig/mattermost/fake';
import { startProsody, XMPP_PASSWORD } from '@chat/rig/prosody';
import { GENERAL, startFakeSlack } from '@chat/rig/slack/fake';
import { startFakeTelegram } from '@chat/rig/telegram/fake';
import { XmppClient } from '@chat/rig/xmpp-client';
import type { ChatNetwork, RichNetwork } from '@chat/testkit';
import { connectAsync } from 'mqtt';
import { startBaseline } from './hub.js';

type Heard = (text: string) => void;

/** A channel on a server of its own, with a member in it. */
export interface Side {
  readonly pid: string;
  readonly settings: Readonly<Record<string, unknown>>;
  /** MQTT, which programs read, has none. */
  readonly network?: ChatNetwork & Partial<RichNetwork>;
  /** The member says a line. */
  readonly say: (text: string) => unknown;
  /** From now on, tells of each new post as cheaply as can be. `network` is then of no more use. */
  readonly listen: (heard: Heard) => void;
  /** Starts a bare client, which posts each line of its input in order. IRC has a bare relay instead. */
  readonly startBare?: () => Child;
}

/** How to start each network. `timeScale` multiplies the waits of a fake's rate limits, so with 0 there are none. */
export const NETWORKS = {
  IRC: startIrc,

  async XMPP() {
    const { port } = await startProsody();
    const [alice, channel] = [await XmppClient.connect(port, 'alice'), 'lobby@rooms.localhost'];
    await alice.join(channel);
    const server = `127.0.0.1:${port}`;
    return {
      ...member('xmpp', alice.network(channel)),
      settings: { jid: 'hub@localhost', password: XMPP_PASSWORD, server, tls: false, channel },
      listen(heard) {
        alice.onEvent = ({ text = '' }) => {
          alice.events.length = 0;
          heard(text);
        };
      },
      startBare: () => startBaseline('xmpp', port, XMPP_PASSWORD, channel),
    };
  },

  async Matrix(timeScale) {
    const { settings, network, rooms, room, url } = await startFakeMatrix({ timeScale });
    rooms.join(room, HUB);
    return {
      ...member('matrix', network),
      settings,
      listen: watching(rooms.stream, ({ content }) => content.body),
      startBare: bareHttp({
        method: 'PUT',
        url: `${url}/_matrix/client/v3/rooms/${room}/send/m.room.message/KEY`,
        headers: { authorization: `Bearer ${settings.token}` },
        json: { msgtype: 'm.text', body: 'TEXT' },
      }),
    };
  },

  async Discord(timeScale) {
    const { settings, network, world, general } = await startFakeDiscord({ timeScale });
    return {
      ...member('discord', network),
      settings,
      listen: watching(world.messages, ({ content }) => content),
      startBare: bareHttp({
        url: `${settings.api}/v10/channels/${general.id}/messages`,
        headers: { authorization: `Bot ${settings.token}`, 'user-agent': 'DiscordBot (bare, 1)' },
        json: { content: 'TEXT' },
      }),
    };
  },

  async Telegram(timeScale) {
    const { settings, network, group } = await startFakeTelegram({ minuteMs: 60_000 * timeScale });
    return {
      ...member('telegram', network),
      settings,
      listen: watching(group.messages, ({ text }) => text),
      startBare: bareHttp({
        url: `${settings.api}/bot${settings.token}/sendMessage`,
        json: { chat_id: group.chat.id, text: 'TEXT' },
      }),
    };
  },

  async Slack(timeScale) {
    const { settings, network, workspace } = await startFakeSlack(timeScale ? { timeScale } : {});
    return {
      ...member('slack', network),
      settings,
      listen: watching(workspace.general.messages, ({ text }) => text),
      startBare: bareHttp({
        url: `${settings.api}chat.postMessage`,
        headers: { authorization: `Bearer ${settings.token}` },
        form: { channel: GENERAL, text: 'TEXT' },
      }),
    };
  },

  async Mattermost() {
    const { settings, network, store } = await startFakeMattermost();
    return {
      ...member('mattermost', network),
      settings,
      listen: watching(store.posts, ({ message }) => message),
      startBare: bareHttp({
        url: `${settings.server}/api/v4/posts`,
        headers: { authorization: `Bearer ${settings.token}` },
        json: { channel_id: TOWN_SQUARE, message: 'TEXT' },
      }),
    };
  },

  async MQTT() {
    const { port } = await startMosquitto({ isQuiet: true, extra: ['set_tcp_nodelay true'] });
    const server = `127.0.0.1:${port}`;
    const device = await connectAsync(`mqtt://${server}`);
    (device.stream as Socket).setNoDelay(true);
    later(() => device.endAsync(true));
    await device.subscribeAsync('out');
    return {
      pid: 'mqtt',
      settings: { server, subscribe: 'in', publish: 'out' },
      say: (text) => device.publish('in', text, { qos: 1 }),
      listen: (heard) => void device.on('message', (_, payload) => heard(payload.toString())),
      startBare: () => startBaseline('mqtt', server, 'out'),
    };
  },
} satisfies Record<string, (timeScale: number) => Promise<Side>>;

export type NetworkName = keyof typeof NETWORKS;

/** The networks that people read. */
export const CHAT_NETWORKS = (Object.keys(NETWORKS) as NetworkName[]).filter((name) => name !== 'MQTT');

export function startSide(name: NetworkName, timeScale = 0): Promise<Side> {
  return NETWORKS[name](timeScale);
}

/** The settings that put these channels into one room, where none skips anything for being behind. */
export function settingsOf(...sides: readonly Side[]): Record<string, object> {
  return Object.fromEntries(
    sides.map(({ pid, settings }, index) => [
      `${pid}~n${index}`,
      pid === 'mqtt' ? settings : { ...settings, catchUpCount: 10_000_000 },
    ]),
  );
}

/** An ngircd, for which the hub's pacing is off. */
export async function startIrc(): Promise<Side & { readonly port: number; readonly alice: IrcClient }> {
  const { port } = await startNgircd();
  const alice = await IrcClient.join(port);
  return {
    ...{ port, alice, pid: 'connector.irc', network: ircNetwork(alice) },
    settings: { server: '127.0.0.1', port, floodDelay: 0 },
    // One write for all that a turn of the event loop says, so that the member is not what is measured.
    say(text) {
      if (!alice.socket.writableCorked) {
        alice.socket.cork();
        process.nextTick(() => alice.socket.uncork());
      }
      alice.say(text);
    },
    listen(heard) {
      alice.onMessage = ({ text }) => {
        alice.lines.length = alice.messages.length = 0;
        heard(text);
      };
    },
  };
}

function member(pid: string, network: NonNullable<Side['network']>): Pick<Side, 'pid' | 'network' | 'say'> {
  return { pid, network, say: (text) => network.post(text) };
}

function bareHttp(request: object): () => Child {
  return () => startBaseline('http', JSON.stringify(request));
}

/** Looks each millisecond at the end of a fake's posts, to which they may only be added. */
function watching<T>(posts: T[] | Map<unknown, T>, textOf: (post: T) => string | undefined): Side['listen'] {
  return (heard) => {
    const unread = posts.values();
    let read = 0;
    const timer = setInterval(() => {
      for (; read < ('size' in posts ? posts.size : posts.length); read++)
        heard(textOf(unread.next().value as T) ?? '');
    }, 1);
    later(() => clearInterval(timer));
  };
}
