import { setTimeout as sleep } from 'node:timers/promises';
import { ageOf, ChatError, type ChatMessage } from '@chat/api';
import type { ChannelContext } from '../channel/context.js';
import { Retry } from '../channel/retry.js';
import type { Session } from '../connection/session.js';
import { Batch, type BatchOwner, type Setback } from './batch.js';
import { lookUpExtras } from './extras.js';
import { HangUps } from './hang-ups.js';
import { type BatchSize, MessageQueue } from './message-queue.js';
import type { BatchSource } from './outbox.js';
import { type Extras, textsOf } from './outgoing-text.js';

/** After an unclear refusal, the hub wants so many messages at hand, to see whether any of them passes. */
const SAMPLE = 4;

/** Writes a room's messages to one IRC channel. While the hub cannot speak there, it is down and they wait. */
export class ChannelWriter implements BatchSource {
  readonly queue = new MessageQueue(
    (message, extras) => this.#render(message, extras),
    () => this.#session?.outbox.serve(this),
  );
  /** Set while the hub is in the IRC channel. */
  #session: Session | undefined;
  /** The latest batch's, until it is finished. It outlasts a kick. */
  #writingOn: Session | undefined;
  /** `muted` waits for the next try, and `trying` for its outcome. */
  #state: 'speaking' | 'muted' | 'trying' = 'speaking';
  /**
   * What the next batch is for. A `probe` is one line: if a mute ended in the middle of a batch, the later lines would
   * overtake the earlier ones. A `sample` is a full batch, to see whether any line passes.
   */
  #next: 'relay' | 'probe' | 'sample' = 'relay';
  /** Send only single lines, because this server refuses some of a batch and does not say which. */
  #isWary = false;
  #allowsNotices = true;
  readonly #hangUps = new HangUps();
  readonly #retry: Retry;

  constructor(private readonly channel: ChannelContext) {
    this.#retry = new Retry(channel);
  }

  /** This IRC channel's batch, if one is under way. */
  get batch(): Batch | undefined {
    const batch = this.#writingOn?.outbox.batch;
    return batch?.owner.target === this.channel.settings.name ? batch : undefined;
  }

  get isUrgent(): boolean {
    return this.queue.isClosing && this.queue.hasBegun;
  }

  readonly onMessage = (message: ChatMessage): Promise<void> => {
    const { settings, host } = this.channel;
    if (message.deletes !== undefined) this.queue.retract(message.deletes);
    return this.queue.add(message, () => lookUpExtras(message, settings, host));
  };

  start(session: Session): void {
    this.#session = session;
    this.#isWary = false;
    this.#allowsNotices = true;
    this.#next = session.supports('CHANMODES') === undefined ? 'relay' : 'probe';
    this.#speak();
    session.outbox.serve(this);
  }

  stop(): void {
    this.#session = undefined;
    this.#retry.cancel();
  }

  /** Any change of the IRC channel's modes may begin or end a mute. */
  modesChanged(): void {
    this.batch?.modesChanged();
    this.#next = 'probe';
    this.#allowsNotices = true;
    if (this.#state === 'muted') this.#tryAgain();
  }

  /** Gives what is written until `deadline` to be confirmed, and rejects the rest. */
  async settle(deadline: number): Promise<void> {
    const { queue } = this;
    const isUnderWay = (): boolean =>
      !!this.batch || (!!this.#session && this.#state !== 'muted' && queue.hasBegun);
    queue.isClosing = true;
    this.#session?.outbox.serve(this);
    while (isUnderWay() && performance.now() < deadline) await sleep(5);
    queue.rejectAll(
      new ChatError('CLOSED', `${this.channel.settings.id} was closed before it confirmed the message.`),
    );
  }

  nextBatch(size: BatchSize): Batch | undefined {
    const session = this.#session;
    if (!session || this.#state === 'muted') return undefined;
    const { settings, loops } = this.channel;
    // Servers refuse a NOTICE in silence, so only an echo can show that one was accepted.
    const isNotice = ({ kind }: ChatMessage): boolean =>
      kind === 'notice' && this.#allowsNotices && session.isEchoed;
    if (settings.floodDelay > 0) this.queue.foldEvents();
    const lines = this.queue.nextLines(
      this.#sizeWithin(size),
      this.#startBytes,
      (a, b) => isNotice(a) === isNotice(b),
    );
    if (!lines[0]) return undefined;
    const command = isNotice(lines[0].message) ? 'NOTICE' : 'PRIVMSG';
    const written = (): void => {
      this.#writingOn = session;
      this.#next = 'relay';
      for (const { message, text } of lines) loops.posted(message.sender, text);
    };
    const owner: BatchOwner = {
      target: settings.name,
      command,
      isEchoed: () => session.isEchoed,
      written,
      doubted: () => (this.#isWary = true),
      hungUp: (unanswered, reason) => this.#hangUps.blame(unanswered, reason),
      finished: (setback) => this.#finished(setback, command),
    };
    return new Batch(owner, lines);
  }

  #sizeWithin(size: BatchSize): BatchSize {
    if (this.#next === 'sample') return { ...size, isFilled: true };
    const isSingle = this.#next === 'probe' || this.#isWary || this.#hangUps.wantsSingleLines;
    return isSingle ? { ...size, lines: 1 } : size;
  }

  get #startBytes(): number {
    return Buffer.byteLength(`PRIVMSG ${this.channel.settings.name} :`);
  }

  #finished(setback: Setback | undefined, command: string): void {
    if (!setback) this.#hangUps.acquit();
    if (!this.#session) return;
    if (!setback) return this.#state === 'speaking' ? undefined : this.#speak();
    if (command === 'NOTICE') return void (this.#allowsNotices = false);
    const { refusal, isUnsure, isOutdated } = setback;
    this.#state = 'muted';
    this.#next = 'probe';
    this.#isWary ||= isUnsure && !isOutdated;
    this.#retry.failed(`cannot speak: ${refusal.reason}`, () =>
      this.#tryAgain(refusal.against === 'unclear'),
    );
    if (isOutdated) this.#tryAgain();
  }

  #tryAgain(isUnclear = false): void {
    if (!this.#session) return;
    if (this.queue.length === 0) return this.#speak();
    this.#state = 'trying';
    // Only other messages can show that the first is refused for its words, and the broker holds them back while we are down.
    if (isUnclear) this.#next = 'sample';
    if (isUnclear && this.queue.length < SAMPLE) this.channel.health.set('up');
    // The messages may all be too old by now, and then no batch comes of this.
    this.#retry.later(() => this.#tryAgain());
    this.#session.outbox.serve(this);
  }

  #speak(): void {
    this.#state = 'speaking';
    this.#retry.succeeded();
    this.channel.health.set('up');
  }

  #render(message: ChatMessage, extras: Extras): string[] {
    const { settings, twins } = this.channel;
    if (!this.#session) throw new ChatError('CLOSED', `${settings.id} has no connection.`);
    if (message.deletes !== undefined || twins.includes(message.senderId)) return [];
    // The broker cannot skip what it handed over before an outage.
    if (ageOf(message.time) > settings.catchUp.maxAgeMs) {
      throw new ChatError('IRC_TOO_OLD', 'It is older than catchUpHours, so it was not sent.');
    }
    const elder = twins.elder('out', message.room);
    if (elder)
      throw new ChatError('IRC_TWIN', `${elder} relays to the same IRC channel. Remove one of the two.`);
    return textsOf(message, settings, this.#session.lineBytes - this.#startBytes, extras);
  }
}
