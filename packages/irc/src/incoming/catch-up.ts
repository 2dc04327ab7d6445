import { LIST_BUFFERS, type ZncBuffer } from '../connection/bouncer.js';
import type { Session } from '../connection/session.js';
import { LineIds, type ReadPosition, type Said, SHUT_OUT } from './read-position.js';

const PAGE_LINES = 100;
/** What is said while pages of history are fetched waits behind them, up to this many lines. */
const MOST_HELD = 1000;

/** One replay, or one page of it. */
class Replay {
  readonly ids = new LineIds();
  lines = 0;
  news = 0;
  /** The position has been reached, so all further lines are new, whatever the clocks of the servers say. */
  isPastPosition = false;
  lastMsgid: string | undefined;
}

/**
 * Picks from what a server replays after one JOIN that which the hub has not heard. ZNC and InspIRCd's mode +H replay
 * unasked, and a server with IRCv3 `chathistory` is asked. History from before the hub's first JOIN is left out.
 */
export class CatchUp {
  readonly #liveIds = new LineIds();
  #replay = new Replay();
  /** Set from a JOIN until it is known whether the replay reaches back to the position. */
  #doubt: { readonly hasLastLine: boolean } | undefined;
  /** Without IRCv3 batches, only its time tells a replayed line: it is before the JOIN. */
  #replaysBefore: number;
  /** Set while pages are fetched. */
  #held: Said[] | undefined;
  #endWait: (() => void) | undefined;

  constructor(
    private readonly session: Session,
    private readonly name: string,
    private readonly position: ReadPosition,
    time: number | undefined,
    /** Gets the lines, once each and in order. */
    private readonly take: (line: Said, isLate: boolean) => void,
  ) {
    this.#replaysBefore = session.has('batch') ? 0 : (time ?? 0);
    this.#doubt = position.time === undefined ? undefined : { hasLastLine: position.last !== '' };
    if (position.time === undefined) {
      if (position.last === SHUT_OUT) this.#gap('the hub was not a member for a while');
      position.last = '';
      if (time !== undefined || session.has('server-time')) position.advance(time ?? Date.now(), '');
    } else if (session.has('draft/chathistory')) {
      this.#held = [];
      this.#ask();
    } else if (session.wasCutOff) {
      this.#gap('the bouncer was without its server');
    } else if (session.isZnc) {
      session.outbox.command(LIST_BUFFERS);
    }
  }

  /** What is held is not passed: the position is still before it, so the next JOIN asks for it again. */
  stop(): void {
    this.#endWait?.();
    this.#held = undefined;
  }

  hear(said: Said): void {
    if (said.tags.replayed || (said.time ?? Infinity) < this.#replaysBefore)
      return this.#hearReplayed({ id: this.#replay.ids.next(said), ...said });
    this.#replaysBefore = 0;
    const line = { id: this.#liveIds.next(said), ...said };
    if (!this.#held) this.#pass(line, false);
    else if (this.#held.push(line) >= MOST_HELD)
      this.refused('more is said than the server replays meanwhile');
  }

  replayEnded(): void {
    const { lines, news, lastMsgid } = this.#replay;
    if (this.session.isZnc) return;
    // The last line that the hub heard has left the history, and so may later ones have.
    if (this.#doubt?.hasLastLine && lines > 0)
      this.#gap("the server's history does not reach back far enough");
    this.#doubt = undefined;
    this.#replay = new Replay();
    if (!this.#held) return;
    if (news > 0) this.#ask(lastMsgid);
    else if (lines >= this.#pageLines) this.refused('the server cannot page through its history');
    else this.#release();
  }

  /** The server does not give the history that was asked for. */
  refused(reason: string): void {
    if (!this.#held) return;
    this.#gap(reason);
    this.#release();
  }

  /** ZNC has answered, so its playback is over. */
  bufferKnown({ size, clears }: ZncBuffer): void {
    if (!this.#doubt) return;
    if (this.#replay.lines >= size) this.#gap(`ZNC keeps only ${size} lines; raise its ChanBufferSize`);
    else if (this.#doubt.hasLastLine && !clears)
      this.#gap('ZNC has lost its buffer, as it does at a restart');
    this.#doubt = undefined;
  }

  #hearReplayed(line: Said): void {
    const { position } = this;
    const replay = this.#replay;
    replay.lines++;
    replay.lastMsgid = line.tags.msgid;
    if (position.time === undefined || line.time === undefined) return;
    if (!replay.isPastPosition) {
      if (line.time <= position.time) this.#doubt = undefined;
      replay.isPastPosition = line.id === position.last || line.time > position.time;
      if (position.covers(line)) return;
    }
    replay.news++;
    this.#pass(line, true);
  }

  #pass(line: Said, isLate: boolean): void {
    this.take(line, isLate);
    if (line.time !== undefined) this.position.advance(line.time, line.id ?? '?');
  }

  get #pageLines(): number {
    return Math.min(Number(this.session.supports('CHATHISTORY')) || PAGE_LINES, PAGE_LINES);
  }

  /** By time it asks from just before the position, as more lines may have that very time. */
  #ask(msgid = ''): void {
    const { time = 0 } = this.position;
    const byId = /^\S+$/.test(msgid) && (this.session.supports('MSGREFTYPES') ?? 'msgid').includes('msgid');
    const after = byId ? `msgid=${msgid}` : `timestamp=${new Date(time - 1).toISOString()}`;
    this.#endWait?.();
    this.#endWait = this.session.outbox.ask(
      `CHATHISTORY AFTER ${this.name} ${after} ${this.#pageLines}`,
      () => this.refused('the server does not send its history'),
    );
  }

  #release(): void {
    const unheard = this.#held?.filter((line) => !this.position.covers(line)) ?? [];
    this.stop();
    for (const line of unheard) this.#pass(line, false);
  }

  #gap(reason: string): void {
    this.#doubt = undefined;
    void this.session.connection.announceGap(this.name, reason);
  }
}
