import type { Formatted, Message, Span } from '../api.js';
import { html } from '../dom.js';

type Content = (Node | string)[];

export const NEW_TAB = { target: '_blank', rel: 'noopener noreferrer' };
const CONCEALED = '[spoiler]';
const TAGS: Readonly<Record<string, keyof HTMLElementTagNameMap>> = {
  bold: 'strong',
  italic: 'em',
  underline: 'u',
  strike: 's',
  code: 'code',
  pre: 'code',
};

/** A message's words without what its author has hidden. */
export function openText({ text, formatted }: Message): string {
  const spoilers = formatted?.spans.filter(({ type }) => type === 'spoiler') ?? [];
  if (!formatted || spoilers.length === 0) return text;
  const starts = [0, ...spoilers.map(({ end }) => end)];
  return starts.map((start, index) => formatted.text.slice(start, spoilers[index]?.start)).join(CONCEALED);
}

/** The hub gives spans that nest, outermost first. `plain` shows the text between them. */
export function formattedView({ text, spans }: Formatted, plain: (text: string) => Content): Content {
  let next = 0;
  const view = (from: number, to: number): Content => {
    const content: Content = [];
    let at = from;
    for (let span = spans[next]; span && span.start < to; span = spans[next]) {
      next++;
      content.push(...plain(text.slice(at, span.start)), spanView(span, view(span.start, span.end)));
      at = span.end;
    }
    return [...content, ...plain(text.slice(at, to))];
  };
  return view(0, text.length);
}

/** What it hides is not in the document until it is pressed, so no screen reader or selection finds it. */
export function spoilerView(...content: Content): HTMLElement {
  const button = html('button', { type: 'button', class: 'spoiler' }, 'Spoiler');
  button.addEventListener('click', () =>
    button.replaceWith(html('span', { class: 'uncovered' }, ...content)),
  );
  return button;
}

function spanView({ type, url }: Span, content: Content): HTMLElement {
  if (type === 'spoiler') return spoilerView(...content);
  if (type === 'link') return html('a', { href: url, title: url, ...NEW_TAB }, ...content);
  return html(TAGS[type] ?? 'span', { 'data-span': type }, ...content);
}
