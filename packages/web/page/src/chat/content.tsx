import type { Span } from '@chat/api';
import type { ComponentChild, ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Attachment, Message } from '../hub/wire.js';
import { splitLinks } from '../text/links.js';
import { foldSpans } from '../text/spans.js';
import { fileSize } from '../text/words.js';

const NEW_TAB = { target: '_blank', rel: 'noopener noreferrer' };
const TAGS: Partial<Record<Span['type'], 'strong' | 'em' | 'u' | 's'>> = {
  bold: 'strong',
  italic: 'em',
  underline: 'u',
  strike: 's',
};
/** The types that the hub serves as pictures. */
const PICTURE = /^image\/(png|jpeg|gif|webp|avif)$/;

/** A message's text with its formatting and links, and with what `pattern` finds marked. */
export function textView(message: Message, pattern: RegExp | undefined): ComponentChild[] {
  const link = (href: string, content: ComponentChildren): VNode => (
    <a href={href} title={href} {...NEW_TAB}>
      {content}
    </a>
  );
  const spans = message.formatted?.spans ?? [];
  const withLinks = (text: string): ComponentChild =>
    splitLinks(text).map((piece, index) =>
      index % 2 ? <bdi dir="ltr">{link(piece, marked(piece, pattern))}</bdi> : marked(piece, pattern),
    );
  return foldSpans(message, withLinks, (span, content, text) => {
    const { type } = span;
    const Tag = TAGS[type] ?? (type === 'code' || type === 'pre' ? 'code' : 'span');
    // Its key covers it again when an edit changes what it hides.
    if (type === 'spoiler') return <Spoiler key={text}>{content}</Spoiler>;
    if (type !== 'link') return <Tag data-span={type}>{content}</Tag>;
    // An address could tell what its label hides.
    const hides = spans.some(
      (each) => each.type === 'spoiler' && spans.indexOf(each) > spans.indexOf(span) && each.start < span.end,
    );
    const view = link(span.url, hides || text.includes('://') ? marked(text, pattern) : content);
    return hides ? <Spoiler key={text}>{view}</Spoiler> : view;
  });
}

export function marked(text: string, pattern: RegExp | undefined): ComponentChild {
  return pattern ? text.split(pattern).map((part, index) => (index % 2 ? <mark>{part}</mark> : part)) : text;
}

/** What it hides is not in the document until it is pressed, so no screen reader or selection finds it. */
export function Spoiler({ children }: { children: ComponentChildren }): VNode {
  const [isOpen, setOpen] = useState(false);
  if (isOpen) return <span class="uncovered">{children}</span>;
  const open = ({ currentTarget }: Event): void => {
    (currentTarget as Element).closest<HTMLElement>('.message')?.focus({ preventScroll: true });
    setOpen(true);
  };
  return (
    <button class="spoiler" tabIndex={-1} onClick={open}>
      Spoiler
    </button>
  );
}

/** The page loads nothing from elsewhere, so a picture on another hub is a link. */
export function FileView({ file: { name, type, size, path, url } }: { file: Attachment }): VNode {
  const [state, setState] = useState<'loading' | 'loaded' | 'failed'>('loading');
  const href = state === 'failed' ? (url ?? path) : (path ?? url);
  const isPicture = path && PICTURE.test(type) && state !== 'failed';
  return (
    <a class={isPicture ? undefined : 'file'} href={href} {...NEW_TAB}>
      {isPicture ? (
        <img
          class={state}
          loading="lazy"
          src={path}
          alt={name}
          onLoad={() => setState('loaded')}
          onError={() => setState('failed')}
        />
      ) : (
        [<bdi>{name}</bdi>, `, ${fileSize(size)}`]
      )}
    </a>
  );
}
