import type { SpanType } from '@chat/api';
import type { MessageEntity, User } from '@grammyjs/types';
import { badRequest } from './api-error.js';

const ENTITIES = {
  bold: 'bold',
  italic: 'italic',
  underline: 'underline',
  strike: 'strikethrough',
  code: 'code',
  pre: 'pre',
  quote: 'blockquote',
  spoiler: 'spoiler',
  link: 'text_link',
} as const;

export const STYLES = Object.keys(ENTITIES) as (keyof typeof ENTITIES)[];

/** A line for each style, with its name in that style. */
export function everyStyle(): { text: string; entities: MessageEntity[] } {
  const text = STYLES.join('\n');
  const entities = STYLES.map((style): MessageEntity => {
    const place = { offset: text.indexOf(style), length: style.length };
    return style === 'link'
      ? { type: 'text_link', ...place, url: 'https://example.org/a' }
      : { type: ENTITIES[style], ...place };
  });
  return { text, entities };
}

export function styledIn(
  text: string,
  entities: readonly MessageEntity[],
): Partial<Record<SpanType, string>> {
  return Object.fromEntries(
    STYLES.flatMap((style) => {
      const found = entities.filter(({ type }) => type === ENTITIES[style]);
      const words = found.map(({ offset, length }) => text.slice(offset, offset + length));
      return words.length > 0 ? [[style, words.join(' ')]] : [];
    }),
  );
}

/** One entity that Telegram cannot take fails the whole message. */
export function checkEntities(text: string, entities: readonly MessageEntity[], member: User): void {
  for (const entity of entities) {
    const { offset, length } = entity;
    if (offset < 0 || offset + length > text.length || /\p{Cs}/u.test(text.slice(offset, offset + length)))
      throw badRequest("can't parse entities: entity ends outside the text, or inside a character");
    if (entity.type === 'text_link' && !/^https?:\/\/[^/]+\./.test(entity.url))
      throw badRequest('wrong HTTP URL');
    if (entity.type === 'text_mention' && entity.user.id !== member.id) throw badRequest('user not found');
  }
}

/** Whether a new post notifies a member: by an entity, or by their `@username` outside code. */
export function notifies(text: string, entities: readonly MessageEntity[], member: User): boolean {
  const isInCode = (at: number): boolean =>
    entities.some(
      ({ type, offset, length }) => /^(code|pre)$/.test(type) && offset <= at && at < offset + length,
    );
  return (
    entities.some((entity) => entity.type === 'text_mention' && entity.user.id === member.id) ||
    [...text.matchAll(new RegExp(`(?<!\\w)@${member.username ?? ''}\\b`, 'gi'))].some(
      ({ index }) => !isInCode(index),
    )
  );
}
