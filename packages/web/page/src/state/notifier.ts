import type { Message } from '../hub/wire.js';
import { summaryOf } from '../text/spans.js';
import { linkTo } from './address.js';
import { changed } from './changes.js';
import { browserStorage, ownKey, Remembered } from './storage.js';

/** A screen reader is told the newest few messages of a burst. */
const MOST_ANNOUNCED = 5;

/** Tells of new messages: a screen reader of those in sight, and the desktop of those that name the user. */
export class Notifier {
  announced: readonly Message[] = [];
  /** Browsers offer notifications only over TLS and on localhost. */
  isOffered = 'Notification' in window && isSecureContext;
  readonly #wanted = new Remembered(browserStorage('localStorage'), ownKey('notify'));
  /** Each takes the place of the one before. */
  #shown: Notification | undefined;

  get isOn(): boolean {
    return this.isOffered && this.#wanted.value !== '' && Notification.permission === 'granted';
  }

  async toggle(): Promise<void> {
    this.#wanted.value = this.isOn ? '' : 'yes';
    if ((await Notification.requestPermission()) === 'denied')
      throw new Error("The browser blocks notifications. Allow them in this site's settings.");
    changed();
  }

  take(message: Message, isSeen: boolean, isMention: boolean): void {
    const target = message.replaces ?? message.deletes;
    if (target === undefined) {
      if (isSeen) this.announced = [...this.announced, message].slice(-MOST_ANNOUNCED);
      if (this.isOn && isMention && !(isSeen && document.hasFocus())) this.#notify(message);
    } else {
      // Its old words must not stay.
      this.announced = this.announced.filter(({ id }) => id !== target);
      if (this.#shown?.tag === target) this.#shown.close();
    }
  }

  #notify(message: Message): void {
    const { id, username, gateway } = message;
    this.#shown?.close();
    try {
      this.#shown = new Notification(`${username} in ${gateway}`, { body: summaryOf(message), tag: id });
      this.#shown.onclick = () => {
        window.focus();
        location.hash = linkTo({ room: gateway, at: id });
      };
    } catch {
      // Phones take notifications only from a service worker.
      this.isOffered = false;
    }
  }
}
