import { type ChatHistory, type ChatMessage, describeError } from '@chat/api';
import { catchUp, JOURNAL_PAGE } from './catch-up.js';
import type { Entry, RecentMessages } from './recent-messages.js';
import { gapEvent, toWire, wireEvent, type WireMessage } from './wire.js';

/** A write takes messages until it is this long. It is all that is held for one reader. */
const WRITE_LENGTH = 64 * 1024;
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
  /** Default: the plain form. */
  readonly render?: ((message: ChatMessage) => Promise<WireMessage>) | undefined;
}

/** Takes one client through the messages, as fast as it reads. */
export class StreamReader {
  /** Its place in `recent`; undefined while it catches up from the journal. */
  #place: number | undefined;
  /** The last ids from the journal, which may have what the broker is only about to hand out. */
  readonly #replayed: string[] = [];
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
    const batch: Entry[] = [];
    let length = 0;
    for (const entry of this.recent.from(this.#place)) {
      const { place, message, json } = entry;
      this.#place = place + 1;
      if (!this.interest.wants(message) || this.#replayed.includes(message.id)) continue;
      batch.push(entry);
      // Files may travel inside their message.
      if ((length += json.length) >= WRITE_LENGTH || message.attachments) break;
    }
    if (batch.length > 0) void this.#write(this.#linesOf(batch)).then(() => this.pump());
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

  async #catchUp(after: string, history: ChatHistory | undefined): Promise<void> {
    const { wants, render = toWire } = this.interest;
    for await (const step of catchUp(after, this.recent, history)) {
      if (this.#stage === 'closed') return;
      if (step.kind === 'memory') this.#place = step.place;
      else if (step.kind === 'gap') await this.#tell(gapEvent());
      else {
        if (this.#replayed.push(step.message.id) > JOURNAL_PAGE) this.#replayed.shift();
        if (wants(step.message)) await this.#tell(await render(step.message));
      }
    }
  }

  #linesOf(batch: readonly Entry[]): readonly string[] | Promise<string[]> {
    const { render } = this.interest;
    if (!render) return batch.map(({ json }) => json);
    return Promise.all(batch.map(async ({ message }) => JSON.stringify(await render(message))));
  }

  #tell(message: WireMessage): Promise<void> {
    return this.#write([JSON.stringify(message)]);
  }

  async #write(lines: readonly string[] | Promise<string[]>): Promise<void> {
    if (this.#stage === 'closed') return;
    this.#writingSince = performance.now();
    await this.outlet.write(await lines);
    this.#writingSince = undefined;
  }

  #drop(reason: string): void {
    if (this.#stage === 'closed') return;
    this.close();
    this.outlet.drop(reason);
  }
}
