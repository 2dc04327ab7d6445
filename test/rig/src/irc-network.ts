import type { SpanType } from '@chat/api';
import type { ChatNetwork, RichNetwork } from '@chat/testkit';
import type { IrcClient } from './irc-client.js';

const CHANNEL = '#osgichat';
/** What opens and what ends each style. Monospace stands for code and for a block of it. */
const CODES = {
  bold: ['\x02', '\x02'],
  italic: ['\x1d', '\x1d'],
  underline: ['\x1f', '\x1f'],
  strike: ['\x1e', '\x1e'],
  code: ['\x11', '\x11'],
  spoiler: ['\x0301,01', '\x03'],
} as const;

/** An IRC channel as `member` sees it. Posts have the server's ids, and can be reacted to, if it has asked for `message-tags`. */
export function ircNetwork(member: IrcClient): ChatNetwork & Omit<RichNetwork, 'isThere'> {
  const heard = (command: string): { tags: URLSearchParams; text: string }[] =>
    member.lines.flatMap((line) => {
      const [, tags = '', nick, verb, text = ''] =
        /^(?:@(\S+) )?:([^! ]+)!\S+ (\S+) \S+(?: :?(.*))?$/s.exec(line) ?? [];
      if (!verb?.match(command) || nick === member.nick) return [];
      return { tags: new URLSearchParams(tags.replaceAll('+', '').replaceAll(';', '&')), text };
    });
  return {
    secrets: [],
    styles: Object.keys(CODES) as SpanType[],
    posts: () =>
      heard('PRIVMSG|NOTICE').map(({ tags, text }, index) => ({
        id: tags.get('msgid') ?? String(index),
        text,
        styled: styledIn(text),
      })),
    post: (text) => Promise.resolve(member.say(text)).then(() => text),
    postStyled: () =>
      Promise.resolve(
        member.say(
          Object.entries(CODES)
            .map(([type, [open, end]]) => open + type + end)
            .join(' '),
        ),
      ),
    react: (id, emoji, isOn) =>
      Promise.resolve(
        member.write(`@+reply=${id};+draft/${isOn ? 'react' : 'unreact'}=${emoji} TAGMSG ${CHANNEL}`),
      ),
    reactionsOn(id) {
      const on = new Set<string | null>();
      for (const { tags } of heard('TAGMSG').filter(({ tags }) => tags.get('reply') === id)) {
        on.add(tags.get('draft/react')).delete(tags.get('draft/unreact'));
      }
      return [...on].flatMap((emoji) => emoji?.replaceAll('\ufe0f', '') ?? []);
    },
  };
}

function styledIn(text: string): Partial<Record<SpanType, string>> {
  const found = Object.entries(CODES).map(([type, [open, end]]) => {
    const stretches = text.match(new RegExp(`${open}[^${end}]*${end}`, 'g'));
    return [type, stretches?.join('')] as const;
  });
  return Object.fromEntries(found);
}
