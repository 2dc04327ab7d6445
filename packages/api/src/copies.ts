import QuickLRU from 'quick-lru';
import type { ChatMessage } from './message.js';

/**
 * For a listener that hears several rooms and must act once on what was said into more than one of them. The result
 * gives the id of the copy that it was asked about before, or undefined for the first. It knows the latest 10,000.
 */
export function watchCopies(): (message: ChatMessage) => string | undefined {
  const firsts = new QuickLRU<string, string>({ maxSize: 10_000 });
  return ({ id, copyOf = id }) => {
    const first = firsts.get(copyOf);
    if (first === undefined) firsts.set(copyOf, id);
    return first === id ? undefined : first;
  };
}
