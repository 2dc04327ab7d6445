import type { UserEvent } from 'irc-framework/src/client.js';
import type { Session } from '../connection/session.js';
import type { Happening } from '../incoming/event-digest.js';
import { authorOf } from '../incoming/incoming-text.js';
import type { IrcChannel } from './irc-channel.js';

/** The IRC channels of one connection. */
export interface Channels {
  named(name: string): IrcChannel | undefined;
  withMember(nick: string): IrcChannel[];
}

/** Keeps each IRC channel's members up to date, and puts what they do into words for its reader. */
export function followMembers({ client, nick: own }: Session, channels: Channels): void {
  const tell = (
    channel: IrcChannel | undefined,
    user: UserEvent | Pick<UserEvent, 'nick' | 'tags'>,
    text: string,
    type?: Happening['type'],
  ): void => {
    if (!channel?.members || own.is(user.nick) || channel.members.isOurs(user.nick)) return;
    if (
      !channel.settings.events ||
      channel.session.connection.ignores(channel.settings.name, user.nick, text)
    )
      return;
    channel.reader.events.add({
      nick: user.nick,
      author: 'ident' in user ? authorOf(user) : user.tags.account,
      text,
      type,
    });
  };

  client.on('join', (event) => {
    const channel = channels.named(event.channel);
    tell(channel, event, `joined ${event.channel}`, 'joined');
    channel?.members?.add(event.nick);
    channel?.twins.look();
  });
  client.on('part', (event) => {
    const channel = channels.named(event.channel);
    tell(channel, event, `left ${event.channel}${because(event.message)}`, 'left');
    channel?.members?.remove(event.nick);
  });
  client.on('kick', (event) => {
    const channel = channels.named(event.channel);
    tell(channel, event, `kicked ${event.kicked} from ${event.channel}${because(event.message)}`);
    channel?.members?.remove(event.kicked);
  });
  client.on('topic', (event) => {
    const { channel: name, topic } = event;
    tell(
      channels.named(name),
      event,
      topic ? `set the topic of ${name}: ${topic}` : `cleared the topic of ${name}`,
    );
  });
  client.on('quit', (event) => {
    for (const channel of channels.withMember(event.nick)) {
      tell(channel, event, `quit${because(event.message)}`, 'quit');
      channel.members?.remove(event.nick);
    }
    own.released(event.nick);
  });
  client.on('nick', (event) => {
    const affected = channels.withMember(event.nick);
    for (const channel of affected) {
      tell(channel, event, `is now known as ${event.new_nick}`, 'changed their nicks');
      channel.members?.rename(event.nick, event.new_nick);
    }
    // Only now, so that a change of our own nick was still known for ours above.
    own.released(event.nick, event.new_nick);
    for (const channel of affected) channel.twins.look();
  });
}

function because(reason: string): string {
  return reason ? ` (${reason})` : '';
}
