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
  shortForm,
  type Undo,
} from '@chat/api';
import type { LcdConfig } from './config.js';
import type { Device } from './device.js';
import { fromCells } from './lcd-charset.js';
import { LcdHistory, newestStored } from './lcd-history.js';
import { layOut, pageCount } from './lcd-layout.js';
import type { Call, Model } from './models.js';
import type { Stack } from './stack.js';
import { watchDevices } from './wanted-devices.js';

/** How many messages one drawing confirms in a hub. */
const BURST = 256;
const MOST_WAITING = 10_000;
const BUSY = '10,000 messages wait for the LCD already. Check that it is attached.';
const CLOSING_MS = 500;
const BUTTONS = { back: 0, forward: 1, newest: 2 };

/** The endpoint `lcd`: it keeps the history, and keeps whichever display is attached in step with it. */
export class Lcd implements MessageHolder {
  readonly endpoint: Endpoint & Pick<Channel, 'listener'> & { health: HealthReporter };
  /** The cells that the display has confirmed last. */
  #rows: string[] | undefined;
  readonly #history: LcdHistory;
  readonly #unwatch: () => void;
  /** Messages that are in the history, and wait for the next complete drawing. */
  readonly #waiting: { resolve: () => void; reject: (error: Error) => void }[] = [];
  #display: Device | undefined;
  #drawing: Promise<void> | undefined;
  #isStale = false;
  #isClosed = false;
  #stored: ChatHistory | undefined;
  #isRestored = false;
  /** While the stored messages are being read: what is deleted meanwhile, and may still be among them. */
  #deletedMeanwhile: Deletion[] | undefined;
  /** The message that the one on the display answers. */
  #parent: ChatMessage | undefined;
  /** Whether the settings name a display, or one was there. Undefined until the daemon has listed its devices. */
  #isOwned: boolean | undefined;
  #applyOwned: (() => void) | undefined;

  constructor(
    stack: Stack,
    private readonly config: LcdConfig,
    private readonly log: Logger | undefined,
  ) {
    const { room, uid, historySize } = config;
    const health = createHealth(log);
    const listener = { onMessage: (message: ChatMessage) => this.#show(message) };
    this.endpoint = { id: 'lcd', rooms: [room], concurrency: BURST, health, listener };
    this.#history = new LcdHistory(historySize);
    const changed = (displays: Device[]): void => {
      const display = displays.find((each) => each.uid === this.#display?.uid) ?? displays[0];
      if (display !== this.#display) this.#use(display);
      if (display ?? uid) this.#isOwned = true;
      else if (stack.health.current.state === 'up') this.#isOwned ??= false;
      this.#applyOwned?.();
    };
    this.#unwatch = watchDevices(stack, { kind: 'LCD', uid, health, log, changed, input: this.#press });
  }

  /** What the display shows, as text. */
  rows(): string[] | undefined {
    const screen = this.#display?.model.screen;
    return screen && this.#rows?.map((cells) => fromCells(cells, screen.charset));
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
    this.#applyOwned = () => {
      if (this.#isOwned !== false) return void (undo ??= start());
      if (this.#waiting.length > 0) {
        // They came before it was known that there is no display. The history has them, for one that comes later.
        for (const { resolve } of this.#waiting.splice(0)) resolve();
        return void setImmediate(() => this.#applyOwned?.());
      }
      undo?.();
      undo = undefined;
    };
    this.#applyOwned();
  }

  /** Also while it does not listen, or its mailbox is held up. */
  forget(deletion: Deletion): void {
    const shown = this.#history.view?.message;
    this.#history.add(deletion);
    this.#deletedMeanwhile?.push(deletion);
    if (shown !== this.#history.view?.message || shown?.replyTo === deletion.deletes) this.#redraw();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#applyOwned = undefined;
    this.#unwatch();
    await Promise.race([this.#drawing, sleep(CLOSING_MS, null, { ref: false })]);
    this.#use(undefined);
    for (const { reject } of this.#waiting.splice(0)) reject(closed());
  }

  #show(message: ChatMessage): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) throw closed();
      if (this.#waiting.length >= MOST_WAITING) throw new ChatError('LCD_BUSY', BUSY);
      this.#history.add(message);
      this.#waiting.push({ resolve, reject });
      this.#redraw();
    });
  }

  #use(display: Device | undefined): void {
    this.#display = display;
    this.#rows = undefined;
    this.#redraw();
  }

  readonly #press = (device: Device, button: number | undefined): void => {
    const { screen } = device.model;
    if (device !== this.#display || !screen) return;
    if (button === BUTTONS.back) this.#history.back();
    if (button === BUTTONS.forward)
      this.#history.forward((shown) => pageCount(this.#inShortForm(shown), screen));
    if (button === BUTTONS.newest) this.#history.newest();
    this.#redraw();
  };

  #redraw(): void {
    this.#isStale = true;
    if (this.#display) this.#drawing ??= this.#drawWhileStale();
  }

  /** One drawing at a time, always of the latest state, so a burst costs no more than the display can take. */
  async #drawWhileStale(): Promise<void> {
    while (this.#isStale && this.#display) {
      this.#isStale = false;
      const display = this.#display;
      await this.#restore();
      await this.#draw(display).catch((error: unknown) => {
        if (display === this.#display) this.endpoint.health.set('down', describeError(error));
      });
    }
    this.#drawing = undefined;
  }

  /** Other programs can use the display too, so nothing on it is taken as known. */
  async #draw(display: Device): Promise<void> {
    const { screen } = display.model as Required<Model>;
    const [covered, { view }] = [this.#waiting.length, this.#history];
    this.#parent = await this.#parentOf(view?.message);
    const rows = layOut(view && { ...view, message: this.#inShortForm(view.message) }, screen);
    const call = async (step: Call): Promise<void> =>
      display === this.#display ? display.call(step) : undefined;
    // For a button the set-up is left out, as it would take a touch button from under the finger.
    for (const step of covered > 0 || !this.#rows ? screen.setUp : []) {
      // Firmware that refuses one of these still shows text. After any other failure the display is gone.
      await call(step).catch((error: unknown) => this.log?.debug(describeError(error)));
    }
    for (const [index, row] of rows.entries()) await call(['writeLine', index, 0, row]);
    if (display !== this.#display) return;
    this.#rows = rows;
    this.endpoint.health.set('up');
    for (const { resolve } of this.#waiting.splice(0, covered)) resolve();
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
    this.#deletedMeanwhile = [];
    try {
      this.#history.restore(await newestStored(this.#stored, this.config.room, this.config.historySize));
      for (const deletion of this.#deletedMeanwhile) this.#history.add(deletion);
    } catch (error) {
      this.log?.warn(`The LCD starts without its earlier messages: ${describeError(error)}`);
    }
    this.#deletedMeanwhile = undefined;
  }
}

function closed(): ChatError {
  return new ChatError('CLOSED', 'The LCD was closed before it had the message.');
}
