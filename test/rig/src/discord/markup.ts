import type { SpanType } from '@chat/api';
import { parse } from 'discord-markdown-parser';

/** The nodes of `discord-markdown-parser`, which models Discord's client and shares no code with the hub. */
const NODES: Readonly<Record<string, SpanType>> = {
  strong: 'bold',
  em: 'italic',
  underline: 'underline',
  strikethrough: 'strike',
  inlineCode: 'code',
  codeBlock: 'pre',
  blockQuote: 'quote',
  spoiler: 'spoiler',
  link: 'link',
};

export const STYLES = Object.values(NODES);
/** The name of each style, in that style. */
export const STYLED =
  '**bold** *italic* __underline__ ~~strike~~ `code` ||spoiler|| [link](https://example.org/a)\n> quote\n```js\npre\n```';

interface Node {
  readonly type: string;
  readonly content?: string | Node[];
}

/** For each style in a post, the text that has it. */
export function stylesIn(markup: string): Partial<Record<SpanType, string>> {
  const styled: Partial<Record<SpanType, string>> = {};
  const textOf = ({ type, content = type === 'br' ? '\n' : '' }: Node): string => {
    const text = typeof content === 'string' ? content : content.map(textOf).join('');
    const style = NODES[type];
    if (style) styled[style] = (styled[style] ?? '') + text;
    return text;
  };
  (parse(markup, 'extended') as Node[]).forEach(textOf);
  return styled;
}

/** What a reader sees: a link as it is, an escaped character without its backslash, and no mark of emphasis. */
export function shown(markup: string): string {
  return markup.replace(
    /<(https?:\/\/[^\s<>]+)>|(https?:\/\/[^\s<]+)|\\([^\p{L}\p{N}\s])|[*_~`|]/gu,
    (_, bracketed?: string, link?: string, escaped?: string) => bracketed ?? link ?? escaped ?? '',
  );
}
