import type { SpanType } from '@chat/api';
import MarkdownIt from 'markdown-it';

const STYLES: Record<string, SpanType | undefined> = {
  strong: 'bold',
  em: 'italic',
  s: 'strike',
  blockquote: 'quote',
  a: 'link',
};

const parser = new MarkdownIt({ linkify: true });
parser.normalizeLink = parser.normalizeLinkText = (address) => address;

/** What a client shows of a post's Markdown, and the words in which the server looks for mentions. */
export function reading(message: string): {
  text: string;
  styled: Partial<Record<SpanType, string>>;
  words: string[];
} {
  const styled: Partial<Record<SpanType, string>> = {};
  const open: string[] = [];
  let [text, prose] = ['', ''];
  let isAddress = false;
  const show = (content: string, own?: SpanType): void => {
    const visible = content.replaceAll('\u200b', '');
    text += visible;
    for (const type of [own, ...open.map((tag) => STYLES[tag])])
      if (type) styled[type] = (styled[type] ?? '') + visible;
  };
  for (const token of parser.parse(message, {}).flatMap((block) => block.children ?? block)) {
    const { type, tag, nesting, content, info } = token;
    if (nesting > 0) open.push(tag);
    if (nesting < 0) open.pop();
    if (tag === 'a') isAddress = nesting > 0 && info === 'auto';
    // The server takes no host with an underscore for an address.
    const isProse = type === 'text' && (!isAddress || /^\w+:\/\/[^/]*_/.test(content));
    prose += isProse ? content : ' ';
    if (type === 'text') show(content);
    else if (type === 'code_inline') show(content, 'code');
    else if (type === 'fence' || type === 'code_block') show(content, 'pre');
    else if (type.endsWith('break') || type === 'paragraph_close') show('\n');
  }
  const words = prose
    .toLowerCase()
    .split(/[^\p{L}\p{N}:._@-]+/u)
    .map((word) => word.replace(/^[:._-]+|[:._-]+$/g, ''))
    .flatMap((word) => (word.startsWith('@') ? word : word.split(/[.:-]/)));
  return { text: text.trimEnd(), styled, words };
}
