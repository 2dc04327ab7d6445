import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Channel,
  ChatError,
  type ChatHistory,
  type ChatMessage,
  createHealth,
  describeError,
  type Endpoint,
  type Logger,
  type Undo,
} from '@chat/api';
import { Absence } from './absence.js';
import type { LcdConfig } from './config.js';
import type { TinkerConnection } from './connection.js';
import { Display } from './display.js';
import { LcdHistory } from './lcd-history.js';
import { pageCount } from './lcd-layout.js';
import { LCD_MODELS } from './lcd-models.js';

/** How many messages one drawing confirms in a hub. */
const BURST = 256;
const MOST_WAITING = 10_000;
const CLOSING_MS = 500;
const BUTTONS = { back: 0, forward: 1, newest: 2 };

/** The endpoint `lcd`: it keeps the history, and keeps whichever display is attached in step with it. */
export class Lcd {
  readonly endpoint: Endpoint & Pick<Channel, 'listener'>;
  readonly #health = createHealth();
  readonly #history: LcdHistory;
  readonly #absence: Absence;
  readonly #unwatch: () => void;
  /** Messages that are in the history, and wait for the next complete drawing. */
  readonly #waiting: { resolve: () => void; reject: (error: Error) => void }[] = [];
  #display: Display | undefined;
  #drawing: Promise<void> | undefined;
  #isStale = false;
  #isClosed = false;
  #stored: ChatHistory | undefined;
  #isRestored = false;
  #isExpected = true;
  #applyExpected: (() => void) | undefined;

  constructor(
    private readonly stack: TinkerConnection,
    private readonly config: LcdConfig,
    private readonly log: Logger | undefined,
  ) {
    const listener = { onMessage: (message: ChatMessage) => this.#show(message) };
    this.endpoint = { id: 'lcd', rooms: [config.room], concurrency: BURST, health: this.#health, listener };
    this.#history = new LcdHistory(config.historySize);
    this.#absence = new Absence(stack, this.#health, { kind: 'LCD', uid: config.uid }, log);
    this.#unwatch = stack.watch(() => this.#chooseDisplay());
    this.#chooseDisplay();
  }

  /** Offers stored messages, until the result is called. They are read once, when there is a display. */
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
      undo?.();
      undo = undefined;
    };
    this.#applyExpected();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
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
      this.#waiting.push({ resolve, reject });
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
    if (device) this.#absence.end();
    else this.#absence.report();
    if (this.#absence.isOwned || health.current.state === 'up') this.#isExpected = this.#absence.isOwned;
    this.#applyExpected?.();
  }

  #press(button: number): void {
    const screen = this.#display?.model;
    if (button === BUTTONS.back) this.#history.back();
    if (button === BUTTONS.forward && screen) this.#history.forward((message) => pageCount(message, screen));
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
      await display.draw(this.#history.view);
      if (display !== this.#display) return;
      this.#health.set('up');
      for (const { resolve } of this.#waiting.splice(0, covered)) resolve();
    } catch (error) {
      if (display === this.#display) this.#health.set('down', describeError(error));
    }
  }

  async #restore(): Promise<void> {
    if (!this.#stored || this.#isRestored) return;
    this.#isRestored = true;
    try {
      const { historySize: limit, room } = this.config;
      this.#history.restore(await this.#stored.list({ limit, rooms: [room] }));
    } catch (error) {
      this.log?.warn(`The LCD starts without its earlier messages: ${describeError(error)}`);
    }
  }
}

function closed(): ChatError {
  return new ChatError('CLOSED', 'The LCD was closed before it had the message.');
}
