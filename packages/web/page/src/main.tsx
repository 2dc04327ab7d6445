import { render } from 'preact';
import { App } from './app.js';
import { changed } from './state/changes.js';
import { SignIn } from './state/sign-in.js';
import { browserStorage, ownKey, Remembered } from './state/storage.js';

const signIn = new SignIn({
  kept: new Remembered(browserStorage('localStorage'), ownKey('token')),
  ofTab: new Remembered(browserStorage('sessionStorage'), ownKey('token')),
});

/** A link's token is taken out of the address. */
function takeLink(): string {
  const link = location.hash.startsWith('#token=') ? location.hash : '';
  if (link) history.replaceState(null, '', location.pathname);
  return link;
}

/** Such a key belongs to an input method. Safari ends the composition first, and only the code tells. */
function keepFromPage(event: KeyboardEvent): void {
  // eslint-disable-next-line @typescript-eslint/no-deprecated
  if (event.isComposing || event.keyCode === 229) event.stopPropagation();
}

addEventListener('keydown', keepFromPage, { capture: true });
addEventListener('popstate', () => {
  const link = takeLink();
  if (link) void signIn.check(link);
});
addEventListener('storage', ({ key }) => {
  if (key === ownKey('token')) void signIn.check();
  changed();
});
document.addEventListener('visibilitychange', () => changed());
render(<App signIn={signIn} />, document.body);
void signIn.check(takeLink());
