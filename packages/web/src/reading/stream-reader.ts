import { type ChatHistory, type ChatMessage, describeError, errorCode } from '@chat/api';
import type { RecentMessages } from './recent-messages.js';
import { gapEvent, toWire, wireEvent, type WireMessage } from '../wire.js';

/** A write takes messages until it is this long. It is all that is held for one reader. */
const WRITE_LENGTH = 64 * 1024;
const JOURNAL_PAGE = 100;
const STALL_MS = 30_000;

/** The connection of a reader: an HTTP response or a WebSocket. */
export interface Outlet {
  /** Resolves when the network has taken the lines, or the connection is gone. */
  write(lines: readonly string[]): Promise<void>;
  end(): void;
  drop(reason: string): void;
}

/** What a reader asked for. */
export interface Interest {
  /** Default: from now on. */
  readonly after: string | undefined;
  readonly wants: (message: ChatMessage) => boolean;
  readonly heartbeat: boolean;
}

/** Takes one client through the messages, as fast as it reads. */
export class StreamReader {
  /** Its place in `recent`; undefined while it catches up from the journal. */
  #place: number | undefined;
  /** The journal's last page, which may hold what the broker is only about to hand out. */
  #replayed = new Set<string>();
  #writingSince: number | undefined;
  #stage: 'open' | 'ending' | 'closed' = 'open';

  constructor(
    private readonly recent: RecentMessages,
    private readonly outlet: Outlet,
    private readonly interest: Interest,
  ) {}

  async start(history: ChatHistory | undefined): Promise<void> {
    const { after } = this.interest;
    if (after === undefined) this.#place = this.recent.end;
    await this.#tell(wireEvent('api_connected'));
    try {
      if (after !== undefined) await this.#catchUp(after, history);
    } catch (error) {
      this.#drop(`the journal cannot be read: ${describeError(error)}`);
    }
    this.pump();
  }

  /** Writes what is new, unless a write is under way. */
  pump(): void {
    if (this.#place === undefined || this.#stage === 'closed') return;
    if (this.#place < this.recent.start) return this.#drop('it fell 10,000 messages or 16 MiB behind');
    if (this.#writingSince !== undefined) return;
    const lines: string[] = [];
    let length = 0;
    for (const { message, json } of this.recent.from(this.#place)) {
      this.#place++;
      if (!this.interest.wants(message) || this.#replayed.has(message.id)) continue;
      lines.push(json);
      if ((length += json.length) >= WRITE_LENGTH) break;
    }
    if (lines.length > 0) void this.#write(lines).then(() => this.pump());
    else if (this.#stage === 'ending') this.outlet.end();
  }

  /** Called now and then, to notice a stall and to show a quiet connection alive. */
  beat(): void {
    if (this.#writingSince !== undefined) {
      if (performance.now() - this.#writingSince > STALL_MS) this.#drop('it read nothing for 30 s');
    } else if (this.interest.heartbeat && this.#place !== undefined && this.#stage === 'open') {
      void this.#tell(wireEvent('api_heartbeat')).then(() => this.pump());
    }
  }

  /** Ends the connection once all is written. */
  end(): void {
    if (this.#stage === 'open') this.#stage = 'ending';
    this.pump();
  }

  /** The connection is gone. */
  close(): void {
    this.#stage = 'closed';
  }

  /** Reads the journal from `after` up to where `recent` begins. */
  async #catchUp(after: string, history: ChatHistory | undefined): Promise<void> {
    const { recent } = this;
    for (let last = after; this.#stage !== 'closed';) {
      const place = recent.placeOf(last);
      if (place !== undefined) return void (this.#place = place + 1);
      const page = await history?.list({ after: last, limit: JOURNAL_PAGE }).catch((error: unknown) => {
        if (errorCode(error) !== 'UNKNOWN_MESSAGE') throw error;
      });
      const overlap = page?.findIndex(({ id }) => recent.placeOf(id) !== undefined) ?? -1;
      const older = (overlap < 0 ? page : page?.slice(0, overlap)) ?? [];
      const newest = older.at(-1);
      if (!newest) {
        this.#place = recent.start;
        // Memory has lost something, and the journal does not reach up to it: it was not storing then.
        if (!page || (overlap < 0 && recent.start > 0)) await this.#tell(gapEvent());
        return;
      }
      this.#replayed = new Set(older.map(({ id }) => id));
      for (const message of older.filter(this.interest.wants)) await this.#tell(toWire(message));
      last = newest.id;
    }
  }

  #tell(message: WireMessage): Promise<void> {
    return this.#write([JSON.stringify(message)]);
  }

  async #write(lines: readonly string[]): Promise<void> {
    if (this.#stage === 'closed') return;
    this.#writingSince = performance.now();
    await this.outlet.write(lines);
    this.#writingSince = undefined;
  }

  #drop(reason: string): void {
    if (this.#stage === 'closed') return;
    this.close();
    this.outlet.drop(reason);
  }
}
