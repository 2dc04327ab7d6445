import { Failure, retryNow, token } from './api.js';
import { Chat } from './chat/chat.js';
import { roomLink } from './chat/links.js';
import { Outages } from './chat/outages.js';
import { byId } from './dom.js';
import { me } from './me.js';
import { watchSystem } from './system/system.js';

const outages = new Outages(showConnected);
const chat = new Chat((room) => outages.showFor(room));
const connection = byId('connection', HTMLElement);
const signIn = byId('sign-in', HTMLDialogElement);
let isConnected = false;
let hasConnected = false;
let isWatchingSystem = false;

/** The address says what is shown: `#room=NAME`, with `&at=ID` for a place in it, or `#system`. */
function route(): void {
  const [, given] = /^#token=(.+)$/.exec(location.hash) ?? [];
  if (given) takeToken(given);
  const address = new URLSearchParams(location.hash.slice(1));
  const room = address.get('room');
  const isOwner = me.identity?.role === 'owner';
  const shown = address.has('system') && isOwner ? 'system' : 'chat';
  for (const view of ['chat', 'system']) {
    byId(view, HTMLElement).hidden = view !== shown;
    byId(`to-${view}`, HTMLElement).ariaCurrent = view === shown ? 'page' : null;
  }
  byId('to-system', HTMLElement).hidden = !isOwner;
  if (room) {
    chat.open(room, address.get('at') ?? undefined);
    byId('to-chat', HTMLAnchorElement).href = roomLink(room);
  }
  chat.markRead();
  if (shown === 'system' && !isWatchingSystem) watchSystem();
  isWatchingSystem ||= shown === 'system';
}

/** A link's token is taken out of the address. What another token has loaded must not stay. */
function takeToken(given: string): void {
  const isAnother = me.identity !== undefined && given !== token.value;
  token.value = given;
  history.replaceState(null, '', location.pathname);
  if (isAnother) location.reload();
  else retryNow();
}

function showConnection(text: string, tone: string, detail = ''): void {
  // The same words again would be read out again.
  if (connection.textContent !== text) connection.textContent = text;
  connection.dataset.tone = tone;
  connection.title = detail;
}

function showConnected(): void {
  if (!isConnected) return;
  if (outages.count === 0) showConnection('Connected', 'good');
  else showConnection(`Connected, ${outages.count} away`, 'wait');
}

function connected(): void {
  isConnected = true;
  showConnected();
  signIn.close();
  if (hasConnected) return;
  hasConnected = true;
  outages.watch();
  // Only now is it known whether the user may see what the address names.
  route();
}

function lost(error?: unknown): void {
  isConnected = false;
  const failure = error instanceof Failure ? error : undefined;
  const isRefused = failure?.code === 'WRONG_TOKEN' || failure?.code === 'FORBIDDEN';
  if (!isRefused) return showConnection('Reconnecting…', 'wait', failure?.message);
  // Whoever is signed out leaves no messages on the screen.
  if (me.identity) return location.reload();
  showConnection('Needs the token', 'bad');
  const problem = byId('sign-in-error', HTMLElement);
  if (token.value && !problem.textContent) {
    problem.textContent = 'The hub does not take that token. It may have been revoked. Ask for a new link.';
  }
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
