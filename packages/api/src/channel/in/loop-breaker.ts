import type { Logger } from '../../logger.js';

/** Lines are remembered for this long, and a sender's score is forgotten after it. */
const WINDOW_MS = 30_000;
/** A line that comes back with no name on it looks like a person's "+1", unless it comes this quickly. */
const PROMPT_MS = 2_500;
const MOST_LINES = 50;
const MOST_SENDERS = 100;
/** A loop adds to a line's front, so its end tells it. */
const END_LENGTH = 200;
const SCORES = { named: 2, bare: 1, loop: 4 };

interface Line {
  readonly sender: string;
  readonly end: string;
  readonly length: number;
  readonly at: number;
}

/**
 * Notices, in one of a network's channels, that another bridge brings back what the hub relays. The signs are a line that
 * ends with one of the hub's, and one that ends with its sender's own name and earlier words. A person does that once; a
 * loop does it again at once. Only then are such lines dropped. Repeating oneself is no sign.
 */
export class LoopBreaker {
  readonly #posted: Line[] = [];
  readonly #heard: Line[] = [];
  readonly #suspects = new Map<string, { score: number; at: number }>();

  constructor(
    private readonly endpoint: string,
    private readonly log: Pick<Logger, 'warn'> | undefined,
  ) {}

  /** The hub has written `text` here, as it shows, for a message by `sender`. */
  posted(sender: string, text: string): void {
    remember(this.#posted, sender, text);
  }

  /** Whether a line that was heard here is part of a loop, and must not be relayed. */
  isLoop(sender: string, text: string): boolean {
    const points = this.#points(sender, text);
    remember(this.#heard, sender, text);
    if (points === 0) return false;
    const at = performance.now();
    const known = this.#suspects.get(sender);
    const before = known && at - known.at < WINDOW_MS ? known.score : 0;
    if (!known && this.#suspects.size >= MOST_SENDERS) this.#suspects.clear();
    this.#suspects.set(sender, { score: before + points, at });
    const isLoop = before + points >= SCORES.loop;
    if (isLoop && before < SCORES.loop) {
      this.log?.warn(
        `${this.endpoint}: ${sender} sends back what the hub relays, which makes a loop. Those lines are dropped. ` +
          'Remove one of the two bridges, or add the name to ignoreNicks.',
      );
    }
    return isLoop;
  }

  #points(sender: string, text: string): number {
    const now = performance.now();
    const endsWith = ({ end, at }: Line): boolean => now - at < WINDOW_MS && text.endsWith(end);
    const index = this.#posted.findIndex(endsWith);
    // One post of the hub's explains one line.
    const [ours] = index < 0 ? [] : this.#posted.splice(index, 1);
    if (ours && text.includes(ours.sender)) return SCORES.named;
    const quotesItself = (line: Line): boolean =>
      line.sender === sender && endsWith(line) && text.slice(0, -line.length).includes(sender);
    if (this.#heard.some(quotesItself)) return SCORES.named;
    return ours && now - ours.at < PROMPT_MS ? SCORES.bare : 0;
  }
}

function remember(lines: Line[], sender: string, text: string): void {
  if (text === '') return;
  const line = { sender, end: text.slice(-END_LENGTH), length: text.length, at: performance.now() };
  if (lines.push(line) > MOST_LINES) lines.shift();
}
