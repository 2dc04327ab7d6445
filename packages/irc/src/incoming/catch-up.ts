import { LIST_BUFFERS, type ZncBuffer } from '../connection/bouncer.js';
import type { Session } from '../connection/session.js';
import type { Said } from './incoming-text.js';
import { LineIds, type ReadPosition } from './read-position.js';

const PAGE_LINES = 100;
const PAGE_MS = 30_000;
/** What is said while pages of history are fetched waits behind them, up to this many lines. */
const MOST_HELD = 1000;

/** Where the lines go, once each and in order. */
export interface CatchUpListener {
  readonly position: ReadPosition | undefined;
  /** Takes a line, and moves the position past it. */
  pass(said: Said, id: string | undefined, isLate: boolean): void;
  reached(time: number, id: string): void;
}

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
  #held: { said: Said; id: string | undefined }[] | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly session: Session,
    private readonly name: string,
    time: number | undefined,
    private readonly listener: CatchUpListener,
  ) {
    const { position } = listener;
    this.#replaysBefore = session.has('batch') ? 0 : (time ?? 0);
    this.#doubt = position && { hasLastLine: position.last !== '' };
    if (!position) {
      if (time !== undefined || session.has('server-time')) listener.reached(time ?? Date.now(), '');
    } else if (session.has('draft/chathistory')) {
      this.#held = [];
      this.#ask(position);
    } else if (session.wasCutOff) {
      this.#gap('the bouncer was without its server');
    } else if (session.isZnc) {
      session.outbox.command(LIST_BUFFERS);
    }
  }

  /** What is held is not passed: the position is still before it, so the next JOIN asks for it again. */
  stop(): void {
    clearTimeout(this.#timer);
    this.#held = undefined;
  }

  hear(said: Said): void {
    if (said.event.tags.replayed || (said.event.time ?? Infinity) < this.#replaysBefore)
      return this.#hearReplayed(said);
    this.#replaysBefore = 0;
    const id = this.#liveIds.next(said);
    if (!this.#held) this.listener.pass(said, id, false);
    else if (this.#held.push({ said, id }) >= MOST_HELD)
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
    if (!this.#held || !this.listener.position) return;
    if (news > 0) this.#ask(this.listener.position, lastMsgid);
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

  #hearReplayed(said: Said): void {
    const { position } = this.listener;
    const replay = this.#replay;
    const id = replay.ids.next(said);
    replay.lines++;
    replay.lastMsgid = said.event.tags.msgid;
    if (!position || said.event.time === undefined) return;
    if (!replay.isPastPosition) {
      if (said.event.time <= position.time) this.#doubt = undefined;
      const isHeard = position.covers(said.event.time, id);
      replay.isPastPosition = id === position.last || said.event.time > position.time;
      if (isHeard) return;
    }
    replay.news++;
    this.listener.pass(said, id, true);
  }

  get #pageLines(): number {
    return Math.min(Number(this.session.supports('CHATHISTORY')) || PAGE_LINES, PAGE_LINES);
  }

  /** By time it asks from just before the position, as more lines may have that very time. */
  #ask({ time }: ReadPosition, msgid?: string): void {
    const byId =
      msgid && /^\S+$/.test(msgid) && (this.session.supports('MSGREFTYPES') ?? 'msgid').includes('msgid');
    const after = byId ? `msgid=${msgid}` : `timestamp=${new Date(time - 1).toISOString()}`;
    clearTimeout(this.#timer);
    this.session.outbox.command(`CHATHISTORY AFTER ${this.name} ${after} ${this.#pageLines}`, () => {
      if (this.#held)
        this.#timer = setTimeout(() => this.refused('the server does not send its history'), PAGE_MS);
    });
  }

  #release(): void {
    const held = this.#held ?? [];
    clearTimeout(this.#timer);
    this.#held = undefined;
    const unheard = held.filter(
      ({ said, id }) => said.event.time === undefined || !this.listener.position?.covers(said.event.time, id),
    );
    for (const { said, id } of unheard) this.listener.pass(said, id, false);
  }

  #gap(reason: string): void {
    this.#doubt = undefined;
    void this.session.connection.announceGap(this.name, reason);
  }
}
