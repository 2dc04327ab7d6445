import type { ChatNetwork } from '@chat/testkit';
import type { ClientApi } from './client-api.js';
import type { Content, Rooms } from './rooms.js';

type SeenPost = Awaited<ReturnType<ChatNetwork['posts']>>[number];

/** How the element of each style begins. */
const ELEMENTS = {
  bold: 'strong',
  italic: 'em',
  underline: 'u',
  strike: 'del',
  code: 'code',
  pre: 'pre',
  quote: 'blockquote',
  spoiler: 'span data-mx-spoiler',
  link: 'a href="(?!https://matrix.to)[^"]*"',
};

export const STYLES = Object.keys(ELEMENTS) as (keyof typeof ELEMENTS)[];

/** A member's posts in a room, as a client shows them now. */
export function postsIn(rooms: Rooms, api: ClientApi, room: string, user: string): SeenPost[] {
  const posts = new Map<string, SeenPost>();
  for (const { event_id: id, room_id, sender, content } of rooms.stream) {
    if (room_id !== room || sender !== user || content.body === undefined) continue;
    const relation = content['m.relates_to'];
    const { user_ids: notifies = [] } = (content['m.mentions'] ?? {}) as { user_ids?: string[] };
    if (relation?.rel_type === 'm.replace') {
      const edited = posts.get(relation.event_id ?? '');
      const words = wordsOf(content['m.new_content'] ?? {});
      if (edited)
        posts.set(edited.id, { ...edited, ...words, notifies: [...(edited.notifies ?? []), ...notifies] });
      continue;
    }
    const media = api.media.get(String(content.url));
    const file = media && { name: String(content.filename), bytes: media.bytes };
    posts.set(id, {
      id,
      ...wordsOf(content),
      notifies,
      replyTo: relation?.['m.in_reply_to']?.event_id,
      file,
    });
  }
  return [...posts.values()];
}

function wordsOf({ body = '', formatted_body: html }: Content): Pick<SeenPost, 'text' | 'styled'> {
  const styled: Record<string, string> = {};
  for (const [style, start] of Object.entries(ELEMENTS)) {
    const inner = new RegExp(`<${start}>(.*?)</${start.split(' ')[0]}>`, 's').exec(String(html))?.[1];
    if (inner !== undefined) styled[style] = inner.replace(/<[^>]*>/g, '');
  }
  return { text: body, styled };
}
