import type { Message } from '../api.js';
import { byId, html } from '../dom.js';
import { Remembered } from '../remembered.js';
import { roomLink } from './links.js';
import { mentionsMe, summaryOf } from './message-view.js';

/** A screen reader is told the newest few messages of a burst. */
const MOST_ANNOUNCED = 5;

/** Tells of new messages: a screen reader of those in sight, and the desktop of those that name the user. */
export class Notifier {
  readonly #announcer = byId('announcer', HTMLElement);
  readonly #button = byId('notify', HTMLButtonElement);
  readonly #wanted = new Remembered('notify');
  /** Each takes the place of the one before. */
  #shown: { id: string; notification: Notification } | undefined;

  constructor(complain: (problem: string) => void) {
    // Browsers offer notifications only over TLS and on localhost.
    this.#button.hidden = !('Notification' in window) || !isSecureContext;
    this.#showWish();
    this.#button.addEventListener('click', () => {
      this.#wanted.value = this.#isOn ? '' : 'yes';
      void Notification.requestPermission().then((permission) => {
        if (permission === 'denied')
          complain("The browser blocks notifications. Allow them in this site's settings.");
        this.#showWish();
      });
    });
  }

  get #isOn(): boolean {
    return !this.#button.hidden && this.#wanted.value !== '' && Notification.permission === 'granted';
  }

  take(message: Message, isSeen: boolean): void {
    const { id, username, replaces, deletes } = message;
    if (deletes !== undefined) return this.#takeBack(deletes);
    if (isSeen) {
      this.#announcer.append(html('p', { 'data-id': replaces ?? id }, `${username}: ${summaryOf(message)}`));
      if (this.#announcer.childElementCount > MOST_ANNOUNCED) this.#announcer.firstElementChild?.remove();
    }
    const isWatched = isSeen && document.hasFocus();
    if (this.#isOn && !isWatched && replaces === undefined && mentionsMe(message)) this.#notify(message);
  }

  #notify(message: Message): void {
    const { id, username, gateway } = message;
    this.#shown?.notification.close();
    try {
      const notification = new Notification(`${username} in ${gateway}`, {
        body: summaryOf(message),
        tag: id,
      });
      notification.addEventListener('click', () => {
        window.focus();
        location.hash = roomLink(gateway, id);
      });
      this.#shown = { id, notification };
    } catch {
      // Phones take notifications only from a service worker.
      this.#button.hidden = true;
    }
  }

  #takeBack(id: string): void {
    if (this.#shown?.id === id) this.#shown.notification.close();
    for (const line of Array.from(this.#announcer.children))
      if (line.getAttribute('data-id') === id) line.remove();
  }

  #showWish(): void {
    this.#button.ariaPressed = String(this.#isOn);
  }
}
