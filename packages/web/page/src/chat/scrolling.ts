import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { changed } from '../state/changes.js';
import type { View } from './view.js';

/** This near the end counts as at the end. */
const END_PX = 40;
/** More is loaded this far before an end of the list comes into sight. */
const AHEAD_PX = 200;

/** Holds a list still while it changes: at its end, or else by the topmost message in sight. Gives its handlers. */
export function useScrolling(
  scroller: RefObject<HTMLElement | null>,
  { session, timeline }: View,
): Record<'onScroll' | 'onScrollEnd', () => void> {
  const { shown } = session;
  /** Where the list stood when it last settled, and its topmost message then. */
  const [last] = useState<{ top: number; item?: HTMLElement; itemTop: number }>({ top: 0, itemTop: 0 });
  const items = (): HTMLElement[] => Array.from(scroller.current?.querySelectorAll('[data-id]') ?? []);
  const follow = (isAtEnd: boolean): void => {
    if (timeline.isFollowed !== isAtEnd) changed();
    timeline.isFollowed = isAtEnd;
  };

  /** After each change of the list, its size or its place. Then more is loaded, or the room is read. */
  const settle = (): void => {
    const list = scroller.current;
    if (!list || !timeline.isLoaded) return;
    const fromEnd = (): number => list.scrollHeight - list.scrollTop - list.clientHeight;
    // The list may have grown since the page scrolled itself, so only a move upwards leaves the end.
    const hasMovedUp = list.scrollTop < last.top;
    if (timeline.isFollowed && !timeline.hasLater && !(hasMovedUp && fromEnd() >= END_PX)) {
      if (!hasMovedUp) list.scrollTop = list.scrollHeight;
    } else if (last.item?.isConnected && last.item.offsetTop !== last.itemTop)
      list.scrollTop += last.item.offsetTop - last.itemTop;
    follow(!timeline.hasLater && fromEnd() < END_PX);
    last.top = list.scrollTop;
    last.item = items().find(({ offsetTop }) => offsetTop >= last.top) ?? items().at(-1);
    last.itemTop = last.item?.offsetTop ?? 0;

    // A list that is behind the hub would move the place back that another tab has set.
    const isRead =
      timeline.isFollowed && timeline.isLive && session.connection !== 'lost' && !document.hidden;
    if (isRead && timeline.newest) session.unread.markRead(timeline.newest);
    if (timeline.problem || timeline.isLoading) return;
    if (timeline.hasEarlier && last.top < AHEAD_PX) void timeline.loadEarlier();
    else if (timeline.hasLater && fromEnd() < AHEAD_PX) void timeline.loadLater();
  };

  // Goes to the bookmark, or puts the message that is sought in the middle, or else goes to the end.
  useLayoutEffect(() => {
    const list = scroller.current as HTMLElement;
    const item = items().find(({ dataset }) => dataset.id === (shown.bookmark?.id ?? shown.at));
    const middle = Math.max(0, list.clientHeight - (item?.offsetHeight ?? 0)) / 2;
    list.scrollTop = item ? item.offsetTop - (shown.bookmark?.offset ?? middle) : list.scrollHeight;
    last.item = undefined;
    follow(!item);
    const resized = new ResizeObserver(settle);
    for (const each of [list, ...Array.from(list.children)]) resized.observe(each);
    return () => resized.disconnect();
  }, [shown, timeline, timeline.isLoaded]);
  useLayoutEffect(settle);

  const setBookmark = (): void => {
    const id = timeline.isFollowed ? undefined : last.item?.dataset.id;
    if (timeline.isLoaded) history.replaceState(id ? { id, offset: last.itemTop - last.top } : null, '');
  };
  return { onScroll: settle, onScrollEnd: setBookmark };
}
