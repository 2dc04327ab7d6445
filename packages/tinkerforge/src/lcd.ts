import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Channel,
  ChatError,
  type ChatHistory,
  type ChatMessage,
  createHealth,
  type Deletion,
  describeError,
  type Endpoint,
  type HealthReporter,
  type Logger,
  type MessageHolder,
  type Screen,
  shortForm,
  type Undo,
} from '@chat/api';
import { MissingDevice } from './missing-device.js';
import type { LcdConfig } from './config.js';
import type { TinkerConnection } from './connection.js';
import { Display } from './display.js';
import { LcdHistory, newestStored } from './lcd-history.js';
import { pageCount } from './lcd-layout.js';
import { LCD_MODELS } from './lcd-models.js';

/** How many messages one drawing confirms in a hub. */
const BURST = 256;
const MOST_WAITING = 10_000;
const CLOSING_MS = 500;
const BUTTONS = { back: 0, forward: 1, newest: 2 };

/** The endpoint `lcd`: it keeps the history, and keeps whichever display is attached in step with it. */
export class Lcd implements MessageHolder {
  readonly endpoint: Endpoint & Pick<Channel, 'listener'>;
  readonly screen: Screen = { name: 'LCD', rows: () => this.#display?.rows() };
  readonly #health: HealthReporter;
  readonly #history: LcdHistory;
  readonly #missing: MissingDevice;
  readonly #unwatch: () => void;
  /** Messages that are in the history, and wait for the next complete drawing. */
  readonly #waiting: { message: ChatMessage; resolve: () => void; reject: (error: Error) => void }[] = [];
  #display: Display | undefined;
  #drawing: Promise<void> | undefined;
  #isStale = false;
  #isClosed = false;
  #stored: ChatHistory | undefined;
  #isRestored = false;
  /** The message that the one on the display answers. */
  #parent: ChatMessage | undefined;
  #isExpected = true;
  #applyExpected: (() => void) | undefined;

  constructor(
    private readonly stack: TinkerConnection,
    private readonly config: LcdConfig,
    private readonly log: Logger | undefined,
  ) {
    this.#health = createHealth(log);
    const listener = { onMessage: (message: ChatMessage) => this.#show(message) };
    this.endpoint = { id: 'lcd', rooms: [config.room], concurrency: BURST, health: this.#health, listener };
    this.#history = new LcdHistory(config.historySize);
    this.#missing = new MissingDevice(stack, this.#health, { kind: 'LCD', uid: config.uid }, log);
    this.#unwatch = stack.watch(() => this.#chooseDisplay());
    this.#chooseDisplay();
  }

  /** Offers stored messages, until the result is called. They fill the history once there is a display, and give replies their parents. */
  restoreFrom(stored: ChatHistory): Undo {
    this.#stored = stored;
    this.#redraw();
    return () => (this.#stored = undefined);
  }

  /** Runs `start`, and undoes it while the daemon has shown that the user owns no display. */
  whileExpected(start: () => Undo): void {
    let undo: Undo | undefined;
    this.#applyExpected = () => {
      if (this.#isExpected) return void (undo ??= start());
      if (this.#waiting.length > 0) {
        // They came before it was known that there is no display. The history has them, for one that comes later.
        for (const { resolve } of this.#waiting.splice(0)) resolve();
        return void setImmediate(() => this.#applyExpected?.());
      }
      undo?.();
      undo = undefined;
    };
    this.#applyExpected();
  }

  /** Also while it does not listen, or its mailbox is held up. */
  forget(deletion: Deletion): void {
    const shown = this.#history.view?.message;
    this.#history.add(deletion);
    if (shown !== this.#history.view?.message || shown?.replyTo === deletion.deletes) this.#redraw();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#applyExpected = undefined;
    this.#unwatch();
    await Promise.race([this.#drawing, sleep(CLOSING_MS, null, { ref: false })]);
    this.#display?.release();
    this.#display = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(closed());
  }

  #show(message: ChatMessage): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) throw closed();
      if (this.#waiting.length >= MOST_WAITING) {
        throw new ChatError(
          'LCD_BUSY',
          '10,000 messages wait for the LCD already. Check that it is attached.',
        );
      }
      this.#history.add(message);
      this.#waiting.push({ message, resolve, reject });
      this.#redraw();
    });
  }

  #chooseDisplay(): void {
    const { devices, health } = this.stack;
    const { uid } = this.config;
    const usable = devices.filter(
      (device) => device.model in LCD_MODELS && (uid ?? device.uid) === device.uid,
    );
    const device = usable.find((each) => each.uid === this.#display?.device.uid) ?? usable[0];
    const model = device && LCD_MODELS[device.model];
    if (device !== this.#display?.device) {
      this.#display?.release();
      this.#display = model && new Display(device, model, (button) => this.#press(button), this.log);
      this.#redraw();
    }
    if (device) this.#missing.end();
    else this.#missing.report();
    if (this.#missing.isOwned || health.current.state === 'up') this.#isExpected = this.#missing.isOwned;
    this.#applyExpected?.();
  }

  #press(button: number): void {
    const screen = this.#display?.model;
    if (button === BUTTONS.back) this.#history.back();
    if (button === BUTTONS.forward && screen)
      this.#history.forward((message) => pageCount(this.#inShortForm(message), screen));
    if (button === BUTTONS.newest) this.#history.newest();
    this.#redraw();
  }

  #redraw(): void {
    this.#isStale = true;
    if (this.#display) this.#drawing ??= this.#drawWhileStale();
  }

  /** One drawing at a time, always of the latest state, so a burst costs no more than the display can take. */
  async #drawWhileStale(): Promise<void> {
    do {
      this.#isStale = false;
      await this.#restore();
      if (this.#display) await this.#draw(this.#display);
    } while (this.#needsDrawing());
    this.#drawing = undefined;
  }

  #needsDrawing(): boolean {
    return this.#isStale && this.#display !== undefined;
  }

  async #draw(display: Display): Promise<void> {
    const covered = this.#waiting.length;
    try {
      const { view } = this.#history;
      this.#parent = await this.#parentOf(view?.message);
      // For a button the set-up is left out, as it would take a touch button from under the finger.
      await display.draw(view && { ...view, message: this.#inShortForm(view.message) }, covered > 0);
      if (display !== this.#display) return;
      this.#health.set('up');
      for (const { resolve } of this.#waiting.splice(0, covered)) resolve();
    } catch (error) {
      if (display === this.#display) this.#health.set('down', describeError(error));
    }
  }

  /** Read for each drawing, so that nothing is quoted once it is deleted. Never one of another room. */
  async #parentOf(message: ChatMessage | undefined): Promise<ChatMessage | undefined> {
    if (message?.replyTo === undefined) return undefined;
    const parent = await this.#stored?.get(message.replyTo).catch(() => undefined);
    return parent?.room === message.room ? parent : undefined;
  }

  #inShortForm(message: ChatMessage): ChatMessage {
    const parent = message.replyTo === this.#parent?.id ? this.#parent : undefined;
    return { ...message, message: shortForm(message, parent) ?? '' };
  }

  async #restore(): Promise<void> {
    if (!this.#stored || this.#isRestored) return;
    this.#isRestored = true;
    try {
      const { historySize: limit, room } = this.config;
      const stored = await newestStored(this.#stored, room, limit);
      this.#history.restore(stored);
      // What was deleted during the reading may be among them.
      for (const { message } of this.#waiting) if (message.deletes !== undefined) this.#history.add(message);
    } catch (error) {
      this.log?.warn(`The LCD starts without its earlier messages: ${describeError(error)}`);
    }
  }
}

function closed(): ChatError {
  return new ChatError('CLOSED', 'The LCD was closed before it had the message.');
}
