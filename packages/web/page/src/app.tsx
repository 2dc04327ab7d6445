import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Chat } from './chat/chat.js';
import { OtherLink, SignOut, TokenForm } from './sign-in.js';
import { linkTo } from './state/address.js';
import { onChange } from './state/changes.js';
import { follow } from './state/follow.js';
import { Session } from './state/session.js';
import type { SignIn } from './state/sign-in.js';
import { SystemView } from './system/system.js';
import type { Tone } from './system/wiring.js';

/** The whole page. */
export function App({ signIn }: { signIn: SignIn }): VNode | null {
  const [, redraw] = useState({});
  onChange(() => redraw({}));
  const started = useRef<Session>(null);
  if (signIn.user) started.current ??= follow(new Session(signIn.user), () => void signIn.check());
  const session = started.current;
  const [tone, state] = stateOf(signIn, session);
  const isSystem = session?.shown.isSystem;
  const unread = session?.unread.total ?? 0;
  useLayoutEffect(() => void (document.title = unread > 0 ? `(${unread}) Chat hub` : 'Chat hub'), [unread]);
  // Nothing of one user stays for the next.
  const isOver = session && session.user.token !== signIn.user?.token;
  useLayoutEffect(() => void (isOver && location.reload()), [isOver]);
  if (isOver) return null;
  return (
    <>
      <header class="bar">
        <h1>
          <img src="page/icon.svg" alt="" width="26" height="26" />
          <span>Chat hub</span>
        </h1>
        {session?.isOwner && (
          <nav class="views" aria-label="Views">
            <a href={linkTo({ room: session.shown.room })} aria-current={isSystem ? undefined : 'page'}>
              Chat
            </a>
            <a href="#system" aria-current={isSystem ? 'page' : undefined}>
              System
            </a>
          </nav>
        )}
        <p id="connection" class="state" data-tone={tone} role="status">
          {state}
        </p>
        {session && <SignOut signIn={signIn} session={session} />}
      </header>
      <main>
        {!signIn.isChecked && <p class="empty">{signIn.problem}</p>}
        {signIn.isChecked && !session && <TokenForm signIn={signIn} />}
        {isSystem && <SystemView api={session.api} />}
        {session?.timeline && !isSystem && <Chat session={session} timeline={session.timeline} />}
      </main>
      <OtherLink signIn={signIn} />
    </>
  );
}

function stateOf({ isChecked }: SignIn, session: Session | null): [Tone, string] {
  const { connection, outages = [] } = session ?? {};
  if (!session && isChecked) return ['bad', 'Needs the token'];
  if (connection === 'blocked') return ['bad', 'No live updates'];
  if (connection !== 'connected') return ['wait', connection === 'lost' ? 'Reconnecting…' : 'Connecting…'];
  if (outages.some(({ isBroker }) => isBroker)) return ['bad', 'Not relaying'];
  return outages.length > 0 ? ['wait', `Connected, ${outages.length} away`] : ['good', 'Connected'];
}
