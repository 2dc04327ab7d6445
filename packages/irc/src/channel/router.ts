import type { Logger } from '@chat/api';
import type { Followed } from '@chat/api/channel';
import type { TextEvent, UserEvent } from '#irc-framework/client';
import { bufferIn, isFromZnc } from '../connection/bouncer.js';
import { type Line, readable, reasonIn, speakerOf } from '../connection/line.js';
import type { Session } from '../connection/session.js';
import { isRefusingNotice, refusalFor } from '../outgoing/refusal.js';
import type { IrcSettings } from '../settings.js';
import { IrcChannel } from './irc-channel.js';

/** Replies that say that a command failed, but for a forward (470) and a login's success. */
const FAILURE = /^(?!470|90[03])([459]\d\d|FAIL)$/;
/** Refusals of a message that do not name its target: no text, too long, not registered. */
const UNTARGETED_REFUSALS = ['412', '417', '451'];
/** Refusals that show that the hub is not in the IRC channel, although it saw no kick. */
const NOT_A_MEMBER = /\((401|403|442)\)$|extern/i;
/** Answers to a mistaken line of `commands`: unknown, too few parameters, a wrong password, no rights. */
const COMMAND_FAILURES = ['421', '461', '464', '481', '491'];
const MOST_JOINED = 10_000;

/** Hands what happens on one connection to the IRC channels that it concerns. */
export class Router {
  /** By configured name. */
  readonly #channels = new Map<string, IrcChannel>();
  /** By folded name. A private message names none of them, and neither does one for the operators, to `@#name`. */
  readonly #byName = new Map<string, IrcChannel>();
  /** The folded names of all IRC channels that the hub is in. A server or a bouncer may join it to any. */
  readonly #joined = new Set<string>();
  readonly #log: Logger;

  constructor(private readonly session: Session) {
    const { client } = session;
    this.#log = session.connection.log;
    session.on('line', (line) => this.#receive(line));
    client.on('replayed', (target) => this.#find(target)?.reader?.catchUp.replayEnded());
    session.on('ready', () => this.#channels.forEach((channel) => channel.resume()));
    session.on('cutOff', (reason, isOutage) => this.#cutOff(reason, isOutage));
    client.on('server options', () => this.#index());
    client.on('privmsg', (event) => this.#said(event, 'text'));
    client.on('action', (event) => this.#said(event, 'action'));
    client.on('notice', (event) =>
      this.#isServer(event.nick) ? this.#serverNotice(event) : this.#said(event, 'notice'),
    );
    client.on('tagmsg', (event) => this.#find(event.target)?.reader?.reacted(event));
    client.on('mode', ({ target }) => this.#find(target)?.writer.modesChanged());
    client.on('channel_redirect', ({ from, to }) => this.#forwarded(from, to));
    this.#followMembers(session);
  }

  add(settings: IrcSettings, position: string | undefined): IrcChannel {
    const { session } = this;
    const channel = new IrcChannel(session, { settings }, position);
    const name = session.fold(settings.name);
    this.#channels.set(settings.name, channel);
    if (!this.#byName.has(name)) this.#byName.set(name, channel);
    // A server does not answer a JOIN for an IRC channel that the hub is in.
    if (this.#joined.has(name) && this.#byName.get(name) === channel) {
      channel.entered(undefined);
      session.outbox.command(`NAMES ${settings.name}`);
    }
    return channel;
  }

  /** One stay of the engine's. The hub parts an IRC channel that is taken out of the settings. */
  async stay(followed: Followed<IrcSettings>): Promise<void> {
    const { name } = followed;
    const { connection, outbox } = this.session;
    const channel =
      this.#channels.get(name) ?? this.add(followed.settings, await connection.positions.get(name));
    await channel.stay(followed);
    if (!followed.isRemoved) return;
    channel.leave('removed from the settings');
    channel.twins.retire();
    this.#channels.delete(name);
    this.#index();
    if (this.#find(name)) return;
    this.#joined.delete(this.session.fold(name));
    if (this.session.isReady) outbox.command(`PART ${name}`);
  }

  /** Keeps each IRC channel's members up to date, the hub among them, and puts what they do into words. */
  #followMembers({ client, nick: own }: Session): void {
    const because = (reason: string): string => (reason ? ` (${reason})` : '');
    const channelsOf = (nick: string): IrcChannel[] =>
      [...this.#channels.values()].filter(({ members }) => members.has(nick));
    client.on('join', (event) => {
      if (own.is(event.nick)) this.#entered(event.channel, event);
      const channel = this.#find(event.channel);
      if (!channel?.reader) return;
      channel.reader.happened(event, `joined ${event.channel}`, 'joined');
      channel.members.add(event.nick);
      channel.twins.look();
    });
    client.on('part', (event) => {
      if (own.is(event.nick)) return this.#removed(event.channel, 'removed by the server');
      const channel = this.#find(event.channel);
      channel?.reader?.happened(event, `left ${event.channel}${because(event.message)}`, 'left');
      channel?.members.remove(event.nick);
    });
    client.on('kick', (event) => {
      const { channel: name, kicked, message } = event;
      const channel = this.#find(name);
      if (own.is(kicked)) {
        channel?.writer.batch?.kicked(refusalFor(readable(message), 'hub'), this.#isServer(event.nick));
        return this.#removed(name, `kicked: ${readable(message)}`);
      }
      channel?.reader?.happened(event, `kicked ${kicked} from ${name}${because(message)}`);
      channel?.members.remove(kicked);
    });
    client.on('topic', ({ channel: name, topic, ...user }) => {
      const text = topic ? `set the topic of ${name}: ${topic}` : `cleared the topic of ${name}`;
      this.#find(name)?.reader?.happened(user, text);
    });
    client.on('quit', (event) => {
      for (const { reader, members } of channelsOf(event.nick)) {
        reader?.happened(event, `quit${because(event.message)}`, 'quit');
        members.remove(event.nick);
      }
      own.released(event.nick);
    });
    client.on('nick', (event) => {
      const affected = channelsOf(event.nick);
      for (const { reader, members } of affected) {
        reader?.happened(event, `is now known as ${event.new_nick}`, 'changed their nicks');
        members.rename(event.nick, event.new_nick);
      }
      // Only now, so that a change of our own nick was still known for ours above.
      own.released(event.nick, event.new_nick);
      for (const { twins } of affected) twins.look();
    });
  }

  #cutOff(reason: string, isOutage: boolean): void {
    if (isOutage) for (const name of this.#channels.keys()) this.session.connection.down(name, reason);
    this.#joined.clear();
    for (const channel of this.#channels.values()) channel.leave(reason);
  }

  /** Takes the replies for which the client has no event, or none that tells enough. */
  #receive(line: Line): void {
    const { command, params } = line;
    if (command === '353') this.#find(params.at(-2))?.members.addListed(params.at(-1) ?? '');
    else if (command === '366') this.#find(params[1])?.listed();
    else if (command === 'REDACT' && !this.session.nick.is(line.nick))
      this.#find(params[0])?.reader?.redacted(params[1]);
    // What is gone already need not be deleted.
    else if (command === 'FAIL' && params[1] === 'UNKNOWN_MSGID') return;
    else if (FAILURE.test(command)) this.#failed(line);
  }

  #failed(line: Line): void {
    const { command, params } = line;
    const reason = reasonIn(line);
    const named = command === 'FAIL' ? params.slice(2, -1) : params.slice(1, 2);
    const channel = named.map((name) => this.#find(name)).find(Boolean);
    const isForMessage =
      UNTARGETED_REFUSALS.includes(command) ||
      /^FAIL (PRIVMSG|NOTICE|TAGMSG|RELAYMSG|REDACT) /.test([command, ...params].join(' '));
    const batch = isForMessage ? this.session.outbox.batch : channel?.writer.batch;
    if (command === 'FAIL' && params[0] === 'CHATHISTORY') {
      for (const { reader } of channel ? [channel] : this.#channels.values()) reader?.catchUp.refused(reason);
    } else if (batch) {
      // A speaker who is banned must not get past that under the hub's own nick.
      const refusal = params[1] === 'BANNED' ? { reason, against: 'message' as const } : refusalFor(reason);
      const isOut =
        !!channel && (!channel.reader || (refusal.against === 'hub' && NOT_A_MEMBER.test(reason)));
      batch.refused(isOut ? { reason, against: 'hub' } : refusal);
      if (isOut) this.#removed(channel.settings.name, `not in the IRC channel: ${reason}`);
    } else if (channel && !channel.reader) {
      channel.keptOut(`cannot join: ${reason}`, command);
    } else if (COMMAND_FAILURES.includes(command) && this.session.config.commands.length > 0) {
      this.#log.warn(`The IRC server refuses a line: ${reason}. Check the key "commands".`);
    } else {
      this.#log.debug(`The IRC server says: ${reason}`);
    }
  }

  #said(event: TextEvent, kind: 'text' | 'action' | 'notice'): void {
    const { nick, target, message, tags } = event;
    if (isFromZnc(event)) {
      const buffer = bufferIn(message);
      return buffer && this.#find(buffer.channel)?.reader?.catchUp.bufferKnown(buffer);
    }
    const channel = this.#find(target);
    if (!channel || !nick) return;
    channel.reader?.reacted(event);
    if (this.session.nick.is(speakerOf(event)) && !tags.replayed)
      channel.writer.batch?.echoed(message, tags.msgid);
    channel.reader?.catchUp.hear({ kind, isOurs: channel.members.isOurs(speakerOf(event)), ...event });
  }

  #serverNotice({ target, message, tags }: TextEvent): void {
    if (tags.replayed !== undefined) return;
    const words = readable(message);
    const channel = this.#find(target);
    const batch = channel ? channel.writer.batch : this.session.nick.is(target) && this.session.outbox.batch;
    if (batch && isRefusingNotice(words, !!channel)) batch.suspected(refusalFor(words, 'hub'));
    else this.#log[channel ? 'info' : 'debug'](`The IRC server says to ${readable(target)}: ${words}`);
  }

  #entered(name: string, { nick, ident, hostname, time }: UserEvent): void {
    this.session.prefixBytes = Buffer.byteLength(`${nick}!${ident}@${hostname}`);
    if (this.#joined.size < MOST_JOINED && name.length <= 200) this.#joined.add(this.session.fold(name));
    const channel = this.#find(name);
    if (channel) channel.entered(time);
    else this.#log.info(`The server has put the hub into ${readable(name)}, which it does not relay.`);
  }

  #removed(name: string, reason: string): void {
    const channel = this.#find(name);
    this.#joined.delete(this.session.fold(name));
    if (channel?.reader) channel.keptOut(reason);
  }

  #forwarded(from: string, to: string): void {
    const channel = this.#find(from);
    if (!channel || channel.reader) return;
    channel.keptOut(`cannot join: the server forwards the hub to ${readable(to)} (470)`);
    if (!this.#find(to) && /^[^\s,]{2,200}$/.test(to)) this.session.outbox.command(`PART ${to}`);
  }

  /** The client takes a server's name for a nick if it has no dot. */
  #isServer(nick: string): boolean {
    return nick === '' || nick === this.session.client.network.server;
  }

  #find(name = ''): IrcChannel | undefined {
    return this.#byName.get(this.session.fold(name));
  }

  /** The case mapping may have changed. Of names that are the same to the server, the first counts. */
  #index(): void {
    this.#byName.clear();
    for (const channel of [...this.#channels.values()].reverse())
      this.#byName.set(this.session.fold(channel.settings.name), channel);
  }
}
