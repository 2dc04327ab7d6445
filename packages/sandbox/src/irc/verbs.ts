import { type Client, type IrcChannel, SERVER_NAME } from './client.js';
import type { Network } from './network.js';

const NICK = /^[A-Za-z[\]\\`_^{|}][\w[\]\\`^{|}-]{0,29}$/;
const CHANNEL_NAME = /^[#&][!-\xff]{1,49}$/;
const MOST_JOINED = 50;
const SUPPORTED = `CASEMAPPING=ascii CHANTYPES=#& CHANLIMIT=#&:${MOST_JOINED} CHANNELLEN=50 NICKLEN=30 NETWORK=Sandbox`;

type Verb = (client: Client, parameters: readonly string[], network: Network) => void;

const FOR_ANYONE: Record<string, Verb> = {
  CAP(client, [step = '', wanted = '']) {
    const verb = step.toUpperCase();
    if (verb !== 'LIST') client.isNegotiating = verb !== 'END';
    if (verb === 'LS' || verb === 'LIST') client.reply('CAP', `${verb} :`);
    if (verb === 'REQ') client.reply('CAP', `NAK :${wanted}`);
  },
  NICK(client, [nick = ''], network) {
    if (!NICK.test(nick)) return client.reply('432', `${nick || '*'} :Erroneous nickname`);
    if ((network.client(nick) ?? client) !== client)
      return client.reply('433', `${nick} :Nickname is in use`);
    if (client.isRegistered)
      client.tell(new Set([client, ...network.membersOf(...client.channels)]), `NICK :${nick}`);
    client.nick = nick;
  },
  USER: (client, [user = '']) => void (client.user ??= user.replace(/\W/g, '').slice(0, 9) || 'user'),
  PASS: () => undefined,
  PING: (client, [token = '']) => client.write(`:${SERVER_NAME} PONG ${SERVER_NAME} :${token}`),
  PONG: () => undefined,
  QUIT: (client, [reason = '']) => client.drop(`Quit: ${reason}`),
  // Any web page can make a browser post to a loopback port, and the body would be read as IRC.
  POST: (client) => client.drop('This is an IRC server'),
};

const FOR_REGISTERED: Record<string, Verb> = {
  JOIN(client, [list = ''], network) {
    for (const name of list.split(',')) {
      const channel = network.channel(name) ?? { name, topic: '' };
      if (!CHANNEL_NAME.test(name)) client.reply('403', `${name || '*'} :No such channel`);
      else if (client.channels.has(channel)) continue;
      else if (client.channels.size >= MOST_JOINED) client.reply('405', `${name} :Too many channels`);
      else {
        client.channels.add(channel);
        client.tell(network.membersOf(channel), `JOIN ${channel.name}`);
        if (channel.topic) showTopic(client, channel);
        showNames(client, [channel.name], network);
      }
    }
  },
  PART(client, [list = '', reason = ''], network) {
    for (const name of list.split(',')) {
      const channel = joined(client, name, network);
      if (!channel) continue;
      client.tell(network.membersOf(channel), `PART ${channel.name} :${reason}`);
      client.channels.delete(channel);
    }
  },
  PRIVMSG: relay('PRIVMSG'),
  NOTICE: relay('NOTICE'),
  TOPIC(client, [name = '', topic], network) {
    const channel = joined(client, name, network);
    if (!channel) return;
    if (topic === undefined) return showTopic(client, channel);
    channel.topic = topic;
    client.tell(network.membersOf(channel), `TOPIC ${channel.name} :${topic}`);
  },
  NAMES: showNames,
  LIST(client, _, network) {
    for (const channel of network.channels())
      client.reply('322', `${channel.name} ${network.membersOf(channel).length} :${channel.topic}`);
    client.reply('323', ':End of LIST');
  },
  WHO(client, [name = '*'], network) {
    for (const { nick, user = '*' } of network.membersOf(network.channel(name)))
      client.reply('352', `${name} ${user} localhost ${SERVER_NAME} ${nick} H :0 ${nick}`);
    client.reply('315', `${name} :End of WHO`);
  },
  ISON(client, parameters, network) {
    const nicks = parameters.join(' ').split(' ');
    client.reply('303', `:${nicks.flatMap((nick) => network.client(nick)?.nick ?? []).join(' ')}`);
  },
  // There are no modes, but clients ask for them as they join.
  MODE(client, [target = '', modes], network) {
    if (!network.channel(target)) client.reply('221', '+');
    else if (modes === undefined) client.reply('324', `${target} +n`);
    else if (/^\+?b$/.test(modes)) client.reply('368', `${target} :End of ban list`);
    else client.reply('482', `${target} :The sandbox has no operators`);
  },
};

/** Does what a client asked for. */
export function obey(client: Client, verb: string, parameters: readonly string[], network: Network): void {
  const run = FOR_ANYONE[verb] ?? (client.isRegistered ? FOR_REGISTERED[verb] : undefined);
  if (run) run(client, parameters, network);
  else if (client.isRegistered) client.reply('421', `${verb} :Unknown command`);
  else client.reply('451', ':You have not registered');
  if (!client.isRegistered && !client.isNegotiating && client.nick !== '*' && client.user) welcome(client);
}

function welcome(client: Client): void {
  client.isRegistered = true;
  client.reply('001', `:Welcome to the sandbox, ${client.mask}`);
  client.reply('005', `${SUPPORTED} :are supported by this server`);
  client.reply('375', ':Message of the day');
  client.reply('372', ":This is the chat hub's stand-in for an IRC server. Meet the hub in #osgichat.");
  client.reply('376', ':End of MOTD');
}

function relay(verb: string): Verb {
  return (client, [target = '*', text], network) => {
    const [channel, other] = [network.channel(target), network.client(target)];
    if (!text) return client.reply('412', ':No text to send');
    if (other?.isRegistered) return client.tell([other], `${verb} ${other.nick} :${text}`);
    if (!channel) return client.reply('401', `${target} :No such nick or channel`);
    if (!client.channels.has(channel)) return client.reply('404', `${target} :Cannot send to channel`);
    const others = network.membersOf(channel).filter((member) => member !== client);
    client.tell(others, `${verb} ${channel.name} :${text}`);
  };
}

function joined(client: Client, name: string, network: Network): IrcChannel | undefined {
  const channel = network.channel(name);
  if (channel && client.channels.has(channel)) return channel;
  client.reply('442', `${name || '*'} :You are not on that channel`);
  return undefined;
}

function showTopic(client: Client, { name, topic }: IrcChannel): void {
  client.reply(topic ? '332' : '331', `${name} :${topic || 'No topic is set'}`);
}

function showNames(client: Client, [name = '*']: readonly string[], network: Network): void {
  const nicks = network.membersOf(network.channel(name)).map(({ nick }) => nick);
  // Ten of the longest nicks fit on a line.
  while (nicks.length > 0) client.reply('353', `= ${name} :${nicks.splice(0, 10).join(' ')}`);
  client.reply('366', `${name} :End of NAMES`);
}
