import type { SeenPost } from '@chat/testkit';

/** A part of a message's layout. */
export interface Block {
  readonly type: string;
  readonly text?: string;
  readonly url?: string;
  readonly user_id?: string;
  readonly style?: Readonly<Record<string, boolean>>;
  readonly elements?: readonly Block[];
}

const INLINE = ['text', 'link', 'user', 'emoji', 'channel', 'usergroup', 'broadcast'];
/** What each part of a `rich_text` block may hold. */
const CHILDREN: Readonly<Record<string, readonly string[]>> = {
  rich_text: ['rich_text_section', 'rich_text_quote', 'rich_text_preformatted'],
  rich_text_section: INLINE,
  rich_text_quote: INLINE,
  rich_text_preformatted: ['text', 'link'],
};
const BLOCK_STYLES: Readonly<Record<string, string>> = {
  rich_text_quote: 'quote',
  rich_text_preformatted: 'pre',
};

export function isValid({ type, text, url, elements = [] }: Block): boolean {
  const allowed = CHILDREN[type];
  if (!allowed) return text !== '' && (url === undefined || URL.canParse(url));
  return elements.length > 0 && elements.every((one) => allowed.includes(one.type) && isValid(one));
}

export function allIn(blocks: readonly Block[] = []): Block[] {
  return blocks.flatMap((block) => [block, ...allIn(block.elements)]);
}

/** What a client shows of a block. `users` has the names of those who are mentioned. */
export function wordsOf(block: Block, users: ReadonlyMap<string, string>): string {
  if (block.user_id) return `@${users.get(block.user_id)}`;
  const inner = block.elements?.map((one) => wordsOf(one, users));
  return block.text ?? block.url ?? inner?.join(block.type === 'rich_text' ? '\n' : '') ?? '';
}

/** For each style, the text that has it. */
export function styledIn(blocks: readonly Block[] | undefined): SeenPost['styled'] {
  const styled: Record<string, string> = {};
  for (const block of allIn(blocks)) {
    const styles = [
      ...Object.keys(block.style ?? {}),
      BLOCK_STYLES[block.type],
      block.url && block.text && 'link',
    ];
    for (const style of styles) if (style) styled[style] = (styled[style] ?? '') + wordsOf(block, new Map());
  }
  return styled;
}

/** What Slack's client sends for a message with the name of each style in that style. */
export const STYLED = {
  text: '*bold* _italic_ underline ~strike~ `code` <https://example.org/a|link>\n```pre```\n&gt; quote',
  blocks: [
    {
      type: 'rich_text',
      elements: [
        {
          type: 'rich_text_section',
          elements: [
            ...['bold', 'italic', 'underline', 'strike', 'code'].flatMap((style) => [
              { type: 'text', text: style, style: { [style]: true } },
              { type: 'text', text: ' ' },
            ]),
            { type: 'link', url: 'https://example.org/a', text: 'link' },
            { type: 'text', text: '\n' },
          ],
        },
        { type: 'rich_text_preformatted', elements: [{ type: 'text', text: 'pre' }] },
        { type: 'rich_text_quote', elements: [{ type: 'text', text: 'quote' }] },
      ],
    },
  ],
};
