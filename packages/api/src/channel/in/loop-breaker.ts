import type { Logger } from '../../logger.js';

/** Lines are remembered for this long, and so is a sender who has been caught. */
const WINDOW_MS = 30_000;
/** A line that comes back with no name on it looks like a person's "+1", unless it comes this quickly. */
const PROMPT_MS = 2_500;
const MOST_LINES = 50;
/** A loop adds to a line's front, so its end tells it. */
const END_LENGTH = 200;
const SCORES = { named: 3, bare: 2, loop: 6 };

interface Line {
  readonly sender: string;
  readonly end: string;
  readonly length: number;
  readonly at: number;
  /** How much it looks like a line that has gone round, with all its earlier rounds. */
  score: number;
}

/**
 * Notices, in one of a network's channels, that another bridge brings back what the hub relays. In a loop the same words come
 * from the same sender again and again: each time with that sender's name added, or at once after the hub has posted them.
 * Words that come back only once are a person's answer, however many different ones do.
 */
export class LoopBreaker {
  readonly #posted: Line[] = [];
  readonly #heard: Line[] = [];

  constructor(
    private readonly endpoint: string,
    private readonly log: Pick<Logger, 'warn'> | undefined,
  ) {}

  /** The hub has written `text` here, as it shows, for a message by `sender`. */
  posted(sender: string, text: string): void {
    remember(this.#posted, sender, text, 0);
  }

  /** Whether a line that was heard here is part of a loop, and must not be relayed. */
  isLoop(sender: string, text: string): boolean {
    const now = performance.now();
    const endsWith = ({ end, at }: Line): boolean => now - at < WINDOW_MS && text.endsWith(end);
    const index = this.#posted.findIndex(endsWith);
    // One post of the hub's explains one line.
    const [ours] = index < 0 ? [] : this.#posted.splice(index, 1);
    const isCaught = this.#heard.some(
      (line) => line.score >= SCORES.loop && line.sender === sender && now - line.at < WINDOW_MS,
    );
    let score = ours && isCaught ? SCORES.loop : 0;
    for (const earlier of this.#heard) {
      if (earlier.sender !== sender || !endsWith(earlier)) continue;
      const added = text.slice(0, -earlier.length);
      const isPrompt = ours ? now - ours.at < PROMPT_MS : added !== '' && now - earlier.at < PROMPT_MS;
      const points = hasWord(added, sender) ? SCORES.named : isPrompt ? SCORES.bare : 0;
      if (points > 0) score = Math.max(score, isCaught ? SCORES.loop : earlier.score + points);
    }
    remember(this.#heard, sender, text, score);
    if (score >= SCORES.loop && !isCaught) {
      this.log?.warn(
        `${this.endpoint}: ${sender} sends back what the hub relays, which makes a loop. Those lines are dropped. ` +
          'Remove one of the two bridges, or add the name to ignoreNicks.',
      );
    }
    return score >= SCORES.loop;
  }
}

function hasWord(text: string, word: string): boolean {
  const parts = text.split(word);
  const isLetter = (character = ''): boolean => /[\p{L}\p{N}]/u.test(character);
  return parts.some(
    (after, index) => index > 0 && !isLetter(parts[index - 1]?.at(-1)) && !isLetter(after[0]),
  );
}

function remember(lines: Line[], sender: string, text: string, score: number): void {
  if (text === '') return;
  const line = { sender, end: text.slice(-END_LENGTH), length: text.length, at: performance.now(), score };
  if (lines.push(line) > MOST_LINES) lines.shift();
}
