import { Failure, retryNow, token } from './api.js';
import { Chat } from './chat/chat.js';
import { byId } from './dom.js';
import { roomLink } from './chat/message-view.js';
import { watchSystem } from './system/system.js';

const chat = new Chat();
const connection = byId('connection', HTMLElement);
const signIn = byId('sign-in', HTMLDialogElement);
let isWatchingSystem = false;

/** The address says what is shown: `#room=NAME` or `#system`. `#token=…` is taken out of it. */
function route(): void {
  const [, given] = /^#token=(.+)$/.exec(location.hash) ?? [];
  if (given) {
    token.value = given;
    history.replaceState(null, '', location.pathname);
    retryNow();
  }
  const address = new URLSearchParams(location.hash.slice(1));
  const room = address.get('room');
  if (room) {
    chat.open(room);
    byId('to-chat', HTMLAnchorElement).href = roomLink(room);
  }
  const shown = address.has('system') ? 'system' : 'chat';
  for (const view of ['chat', 'system']) {
    byId(view, HTMLElement).hidden = view !== shown;
    byId(`to-${view}`, HTMLElement).ariaCurrent = view === shown ? 'page' : null;
  }
  document.title = shown === 'system' ? 'System · Chat hub' : 'Chat hub';
}

function showConnection(text: string, tone: string, detail = ''): void {
  // The same words again would be read out again.
  if (connection.textContent !== text) connection.textContent = text;
  connection.dataset.tone = tone;
  connection.title = detail;
}

function connected(): void {
  showConnection('Connected', 'good');
  signIn.close();
  if (!isWatchingSystem) watchSystem();
  isWatchingSystem = true;
}

function lost(error?: unknown): void {
  const failure = error instanceof Failure ? error : undefined;
  if (failure?.code !== 'WRONG_TOKEN') return showConnection('Reconnecting…', 'wait', failure?.message);
  showConnection('Needs the token', 'bad');
  const problem = byId('sign-in-error', HTMLElement);
  if (token.value && !problem.textContent) problem.textContent = 'The hub does not take that token.';
  if (!signIn.open) signIn.showModal();
}

byId('sign-in-form', HTMLFormElement).addEventListener('submit', (event) => {
  event.preventDefault();
  token.value = byId('token', HTMLInputElement).value.trim();
  byId('sign-in-error', HTMLElement).textContent = '';
  retryNow();
});
addEventListener('hashchange', route);
addEventListener('online', retryNow);
route();
chat.connect(connected, lost);
