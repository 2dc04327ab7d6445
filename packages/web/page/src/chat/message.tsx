import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { classes } from '../classes.js';
import type { Message } from '../hub/wire.js';
import { linkTo } from '../state/address.js';
import { quotationOf } from '../text/spans.js';
import { namePattern, searchPattern } from '../text/words.js';
import { react } from './actions.js';
import { FileView, marked, Spoiler, textView } from './content.js';
import type { Action, View } from './view.js';

/** Messages of one sender that are this close share a heading. */
const CONTINUED_MS = 5 * 60_000;
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' });

interface Props extends View {
  readonly message: Message;
  readonly previous: Message | undefined;
  /** The message that it answers. Null if there is none, or no longer, and undefined until that is known. */
  readonly parent: Message | null | undefined;
  /** It had the focus last. Only its links and buttons are stops for Tab. */
  readonly isActive: boolean;
}

/** One entry of the list: a message, or the mark of a gap. */
export function MessageRow(props: Props): VNode {
  const { session, message, previous, isActive } = props;
  const { id, username, gateway, account, network, event, timestamp, attachments, reactions } = message;
  const { search } = props.timeline.scope;
  const [isPointedAt, setPointedAt] = useState(false);
  const row = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    for (const stop of Array.from(row.current?.querySelectorAll<HTMLElement>('a, button') ?? []))
      stop.tabIndex = isActive ? 0 : -1;
  });
  if (!id)
    return (
      <li class="divider gap" data-tone="wait">
        {message.text}
      </li>
    );

  const time = new Date(timestamp);
  const before = previous?.id ? new Date(previous.timestamp) : undefined;
  const isNewDay = time.toDateString() !== before?.toDateString();
  const isSameSender =
    previous?.username === username && previous.account === account && previous.network === network;
  const isContinued =
    isSameSender && !isNewDay && !search && !message.parent_id && Math.abs(+time - +before) < CONTINUED_MS;
  const [initial = '?'] = /[\p{L}\p{N}]/u.exec(username) ?? [];
  const isMention = !search && session.isMention(message);
  const sought = search ? searchPattern(search) : undefined;
  const marks = { continued: isContinued, mention: isMention, sought: id === session.shown.at };
  const place = { room: gateway, at: id };
  /** All of a hit leads to its place, unless the user is selecting its text. */
  const open = ({ target }: Event): void => {
    if (search && !(target as Element).closest('a, button') && getSelection()?.isCollapsed) session.go(place);
  };

  return (
    <li>
      {isNewDay && (
        <p class="divider" data-tone="off">
          {DAY.format(time)}
        </p>
      )}
      <div
        ref={row}
        class={classes(`message ${event}`, marks)}
        data-id={id}
        style={{ '--hue': String(hueOf(username)) }}
        tabIndex={-1}
        onClick={open}
        onKeyDown={(pressed) => pressed.key === 'Enter' && open(pressed)}
        onPointerEnter={() => setPointedAt(true)}
        onPointerLeave={() => setPointedAt(false)}
      >
        {!isContinued && (
          <span class="avatar" aria-hidden="true">
            {initial.toUpperCase()}
          </span>
        )}
        <p class="byline">
          <bdi class="sender">{marked(username, sought)}</bdi>
          {network && (
            <bdi class="network" title={account}>
              {network}
            </bdi>
          )}
          <time dateTime={timestamp}>{CLOCK.format(time)}</time>
          {search && (
            <a href={linkTo(place)}>
              Show in <bdi>{gateway}</bdi>
            </a>
          )}
        </p>
        <Quotation {...props} />
        <p class="text" dir="auto" title={isContinued ? CLOCK.format(time) : undefined}>
          {event === 'user_action' && <bdi>{`${username} `}</bdi>}
          {textView(message, isMention ? namePattern(session.name) : sought)}
        </p>
        {!!attachments?.length && (
          <div class="files">
            {attachments.map((file) => {
              const view = <FileView key={file.path} file={file} />;
              return file.spoiler ? <Spoiler key={file.path}>{view}</Spoiler> : view;
            })}
          </div>
        )}
        {message.edited && <p class="edited">edited</p>}
        {reactions && (
          <p class="reactions">
            {reactions.map(({ emoji, names }) => (
              <button
                key={emoji}
                title={names.join(', ')}
                aria-pressed={names.includes(session.username)}
                onClick={() => void react(session, message, emoji).catch(session.complain)}
              >{`${emoji} ${names.length}`}</button>
            ))}
          </p>
        )}
        {!search && (isActive || isPointedAt) && <Actions {...props} />}
      </div>
    </li>
  );
}

function Quotation({ message, parent }: Props): VNode | null {
  const { gateway, parent_id, quote } = message;
  if (!parent_id && !quote) return null;
  const said = quotationOf(message, parent);
  const words = said && [<bdi>{said.username}</bdi>, ' ', <bdi>{said.text}</bdi>];
  if (parent === null) return <p class="quote">{words ?? 'A message that is gone'}</p>;
  return (
    <a class="quote" href={linkTo({ room: gateway, at: parent_id })}>
      {words ?? 'An earlier message'}
    </a>
  );
}

function Actions({ session, message, act }: Props): VNode {
  const isOwn = session.wrote(message);
  const button = (label: string, action: Action): VNode => (
    <button class="quiet" onClick={() => act(action, message)}>
      {label}
    </button>
  );
  return (
    <div class="actions">
      {button('React', 'react')}
      {button('Reply', 'reply')}
      {isOwn && button('Edit', 'edit')}
      {(isOwn || session.isOwner) && button('Delete', 'delete')}
      {session.isOwner && button('More', 'more')}
    </div>
  );
}

function hueOf(name: string): number {
  return Array.from(name).reduce((hue, letter) => (hue * 37 + (letter.codePointAt(0) ?? 0) * 11) % 360, 0);
}
