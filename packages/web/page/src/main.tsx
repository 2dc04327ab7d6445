import { render } from 'preact';
import { App } from './app.js';
import { Api } from './hub/api.js';
import { Failure, type Identity, reasonOf } from './hub/wire.js';
import { addressOf } from './state/address.js';
import { changed, watchChanges } from './state/changes.js';
import { Session } from './state/session.js';
import { SignIn } from './state/sign-in.js';
import { browserStorage, ownKey, Remembered } from './state/storage.js';

const RETRY_MS = 1_000;

const tokens = {
  kept: new Remembered(browserStorage('localStorage'), ownKey('token')),
  ofTab: new Remembered(browserStorage('sessionStorage'), ownKey('token')),
};
const signIn = new SignIn(tokens, whoIs);
let session: Session | undefined;
let isDue = false;

/** Asks until the hub says yes or no. */
async function whoIs(token: string): Promise<Identity | undefined> {
  for (;;) {
    try {
      return await new Api(token).ask<Identity>('api/me');
    } catch (error) {
      if (error instanceof Failure && ['WRONG_TOKEN', 'FORBIDDEN'].includes(error.code)) return undefined;
      if (!signIn.user) signIn.problem = reasonOf(error);
      changed();
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

/** A link's token is taken out of the address. */
function takeLink(): string {
  const link = location.hash.startsWith('#token=') ? location.hash : '';
  if (link) history.replaceState(null, '', location.pathname);
  return link;
}

function draw(): void {
  isDue = false;
  const { user } = signIn;
  if (session && session.user.token !== user?.token) {
    // Nothing of one user stays for the next.
    render(null, document.body);
    return location.reload();
  }
  if (user) session ??= new Session(user, () => void signIn.check());
  render(<App signIn={signIn} session={session} />, document.body);
}

watchChanges(() => {
  if (!isDue) queueMicrotask(draw);
  isDue = true;
});
addEventListener('popstate', () => {
  const link = takeLink();
  if (link) void signIn.check(link);
  session?.followAddress();
});
addEventListener('click', (event) => {
  // The browser does nothing for a link to the address that it has, though the list may have moved since.
  if ((event.target as Element).closest('a')?.getAttribute('href') !== location.hash) return;
  event.preventDefault();
  session?.go(addressOf(location.hash));
});
addEventListener(
  'keydown',
  (event) => {
    // Such a key belongs to an input method. Safari ends the composition first, and only the code tells.
    // eslint-disable-next-line @typescript-eslint/no-deprecated
    if (event.isComposing || event.keyCode === 229) event.stopPropagation();
  },
  { capture: true },
);
addEventListener('storage', ({ key }) => {
  if (key === ownKey('token')) void signIn.check();
  changed();
});
addEventListener('beforeunload', (event) => {
  if (session?.desk.isSaved === false) event.preventDefault();
});
document.addEventListener('visibilitychange', changed);
void signIn.check(takeLink());
draw();
