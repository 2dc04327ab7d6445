import { type Post, Refused } from '@chat/api/channel';
import type { Refusal } from './refusal.js';

/** What a line can do without, if the server refuses it: its speaker's own nick, being a NOTICE, and its styles. */
export type Extra = 'nick' | 'notice' | 'styles';

/** A line for the server: what stands before its text, and the text that an echo repeats. */
export interface Wire {
  readonly start: string;
  readonly text: string;
  readonly extras: readonly Extra[];
}

const DROPPED: Refusal = { reason: 'The server dropped it without a reason', against: 'message' };

/** A line that waits for the server's answer. */
export interface QueuedLine {
  /** A request, such as a reaction, has none. */
  readonly post: Post | undefined;
  /** Made anew for each batch, as the server may have refused an extra since. */
  wire: Wire;
  /** Set once it has been refused for certain, and is kept for another try. */
  wasRefused: boolean;
  /** Takes it off the queue: as accepted, or with an error. */
  readonly settle: (error?: Error, msgid?: string) => void;
}

/** The writer of one IRC channel's batches. */
export interface BatchOwner {
  /** At a stop, the rest of a message does not wait for the pacer, or all of it would be sent again. */
  readonly isUrgent: boolean;
  /** What to write next, if anything. Nothing changes until that is written. */
  nextBatch(): Batch | undefined;
  written(batch: Batch): void;
  /** The server is closing the connection. */
  hungUp(reason: string): void;
  /** With a refusal, some lines are still in their queue. */
  finished(batch: Batch, refusal: Refusal | undefined): void;
}

/**
 * Lines for one IRC channel that are written together, with a PING behind them. A server answers in order, so by
 * the PONG it has refused all that it will. One with `echo-message` also repeats each line that it accepts.
 * A line ends as accepted, as refused for its words, or unanswered, and then it stays in its queue.
 */
export class Batch {
  /** For how many of the connection's ticks it has been under way. */
  ticks = 0;
  /** The server has refused some of the lines, and has not said which. */
  isUnsure = false;
  /** The IRC channel's modes have changed since a refusal, so that may be over. */
  isOutdated = false;
  /** The lines of which the server has said nothing yet. */
  readonly unanswered: QueuedLine[];
  readonly #isEchoed: boolean;
  /** With an echo, the lines that stay. */
  #kept: { line: QueuedLine; refusal: Refusal }[] = [];
  /** Without an echo, the refusals, which do not say which line they are for. */
  readonly #refusals: Refusal[] = [];
  /** With an echo, what it means if a line gets none. */
  #silence = DROPPED;
  #hasModesChangedFirst = false;

  constructor(
    readonly owner: BatchOwner,
    readonly lines: readonly QueuedLine[],
    private readonly server: { readonly isEchoed: boolean },
  ) {
    this.#isEchoed = server.isEchoed && lines[0]?.post !== undefined;
    this.unanswered = [...lines];
  }

  /** An echo that matches no line is the next one's, which the server has altered. */
  echoed(text: string, msgid: string | undefined): void {
    if (!this.#isEchoed) return;
    const passed = this.unanswered.findIndex((line) => line.wire.text.trimEnd() === text.trimEnd());
    for (const line of this.unanswered.splice(0, Math.max(0, passed))) this.#refuse(line, this.#silence);
    this.unanswered.shift()?.settle(undefined, msgid);
    if (this.#kept.length === 0 || this.isOutdated) return;
    // The hub can speak, so what was refused just before was refused for its words.
    for (const { line, refusal } of this.#kept)
      if (refusal.against === 'unclear') line.settle(new Refused(refusal.reason));
    this.#kept = this.#kept.filter(({ refusal }) => refusal.against !== 'unclear');
  }

  /** A reply that is given once for each refused line. */
  refused(refusal: Refusal): void {
    const line = this.#isEchoed ? this.unanswered.shift() : undefined;
    if (line) this.#refuse(line, refusal);
    else this.#refusals.push(refusal);
  }

  /** A notice, which may be about a line. An echo shows whether it was. */
  suspected(refusal: Refusal): void {
    if (this.#isEchoed) this.#silence = refusal;
    else this.#refusals.push(refusal);
  }

  /** The hub is out of the IRC channel. If the server itself kicks, as for a flood, it has not passed that line on. */
  kicked(refusal: Refusal, isByServer: boolean): void {
    this.modesChanged();
    if (isByServer) this.refused(refusal);
    this.#silence = { ...refusal, against: 'hub' };
  }

  /** A MODE has come between the answers. */
  modesChanged(): void {
    if (this.#kept.length + this.#refusals.length > 0) this.isOutdated = true;
    else this.#hasModesChangedFirst = true;
  }

  /** The PONG has come. */
  finish(): void {
    // The server can take the capability back at any time.
    const isEchoed = this.#isEchoed && this.server.isEchoed;
    if (isEchoed) for (const line of this.unanswered) this.#refuse(line, this.#silence);
    this.owner.finished(this, (isEchoed ? undefined : this.#judgeByCount()) ?? this.#kept[0]?.refusal);
  }

  #refuse(line: QueuedLine, refusal: Refusal): void {
    // A NOTICE may be refused for being one, and gets another try as text.
    if (refusal.against === 'message' && !line.wire.extras.includes('notice'))
      line.settle(new Refused(refusal.reason));
    else this.#kept.push({ line, refusal });
  }

  /** Answers the open lines as far as the number of refusals allows. Gives a refusal if some stay. */
  #judgeByCount(): Refusal | undefined {
    const [lines, refusals] = [this.unanswered, this.#refusals];
    const [first] = refusals;
    const passed = lines.length - refusals.length;
    const hasOthersPass = passed > 0 && !this.#hasModesChangedFirst && !this.isOutdated;
    const obstacle = refusals.find(
      ({ against }) => against === 'hub' || (against === 'unclear' && !hasOthersPass),
    );
    if (!first) {
      for (const line of lines) line.settle();
    } else if (!obstacle) {
      this.#refuseSome(first.reason);
    } else if (passed <= 0) {
      for (const line of lines) line.wasRefused = true;
    } else if (
      this.#hasModesChangedFirst &&
      !this.isOutdated &&
      refusals.every(({ against }) => against !== 'message')
    ) {
      // From a mute or a kick on, every line is refused, so those before them are the first ones.
      for (const line of lines.splice(0, passed)) line.settle();
    } else {
      this.isUnsure = !this.isOutdated;
    }
    return obstacle;
  }

  #refuseSome(reason: string): void {
    const [lines, count] = [this.unanswered, this.#refusals.length];
    const isKnown = lines.filter(({ wasRefused }) => wasRefused).length === count;
    this.isUnsure = !isKnown && count < lines.length;
    // None may count as delivered on a guess.
    const doubt = `, for ${count} of ${lines.length} lines sent together; this one may have arrived`;
    for (const line of lines) {
      if (isKnown && !line.wasRefused) line.settle();
      else line.settle(new Refused(this.isUnsure ? reason + doubt : reason));
    }
  }
}
