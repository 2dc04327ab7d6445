import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Chat } from './chat/chat.js';
import { Confirmation, Dialog } from './dialog.js';
import { linkTo } from './state/address.js';
import { Desk } from './state/desk.js';
import type { Session } from './state/session.js';
import { type SignIn, titleOf } from './state/sign-in.js';
import { SystemView } from './system/system.js';
import type { Tone } from './system/wiring.js';

interface Props {
  readonly signIn: SignIn;
  readonly session: Session | undefined;
}

/** The whole page. */
export function App({ signIn, session }: Props): VNode {
  const [tone, state] = stateOf({ signIn, session });
  const isSystem = session?.shown.system !== undefined;
  const unread = session
    ? [...session.rooms].reduce((sum, room) => sum + session.desk.unread.of(room).count, 0)
    : 0;
  useLayoutEffect(() => void (document.title = unread > 0 ? `(${unread}) Chat hub` : 'Chat hub'), [unread]);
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
        {isSystem ? (
          <SystemView api={session.api} />
        ) : (
          session?.timeline && <Chat session={session} timeline={session.timeline} />
        )}
      </main>
      <OtherLink signIn={signIn} />
    </>
  );
}

function stateOf({ signIn, session }: Props): [Tone, string] {
  const { state, outages = [] } = session?.connection ?? {};
  if (!session && signIn.isChecked) return ['bad', 'Needs the token'];
  if (state === 'blocked') return ['bad', 'No live updates'];
  if (state !== 'connected') return ['wait', state === 'lost' ? 'Reconnecting…' : 'Connecting…'];
  if (outages.some(({ isBroker }) => isBroker)) return ['bad', 'Not relaying'];
  return outages.length > 0 ? ['wait', `Connected, ${outages.length} away`] : ['good', 'Connected'];
}

function TokenForm({ signIn }: Pick<Props, 'signIn'>): VNode {
  const [typed, setTyped] = useState('');
  return (
    <Dialog title="This hub needs its token">
      <p>
        Open your invitation, or the link that the hub printed on its console, or paste it here. The owner can
        also enter the setting <code>web.token</code>.
      </p>
      {Desk.waiting > 0 && (
        <p>Lines that are not sent yet: {Desk.waiting}. They go when their author signs in here again.</p>
      )}
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void signIn.check(typed);
        }}
      >
        <label>
          Link or token
          <input
            type="password"
            required
            autocomplete="off"
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
        </label>
        <p class="problem" role="alert">
          {signIn.problem}
        </p>
        <button class="primary">Open the chat</button>
      </form>
    </Dialog>
  );
}

/** Somebody who is signed in has opened another link. */
function OtherLink({ signIn }: Pick<Props, 'signIn'>): VNode | null {
  const { user, offer, problem } = signIn;
  if (!user || !(offer ?? problem)) return null;
  const stay = (): void => signIn.answer(false);
  return (
    <Dialog title={offer ? `This link is for ${titleOf(offer)}` : 'This link is not in use'} close={stay}>
      <p>
        {offer
          ? `You are signed in as ${titleOf(user)}, and stay so in other tabs. To change for good, sign out and open the link again.`
          : problem}
      </p>
      {offer && Desk.waiting > 0 && (
        <p>Lines that are not sent yet go only while their author has a tab open.</p>
      )}
      <div class="buttons">
        <button class="primary" onClick={stay}>
          Stay {titleOf(user)}
        </button>
        {offer && <button onClick={() => signIn.answer(true)}>Be {titleOf(offer)} in this tab</button>}
      </div>
    </Dialog>
  );
}

function SignOut({ signIn, session }: { signIn: SignIn; session: Session }): VNode {
  const [isAsked, setAsked] = useState(false);
  const waiting = session.desk.outbox.lines().length;
  const signOut = async (): Promise<undefined> => {
    await session.desk.clear();
    signIn.signOut();
  };
  return (
    <>
      <button class="quiet" onClick={() => setAsked(true)}>
        Sign out
      </button>
      {isAsked && (
        <Confirmation
          title={`Sign out ${titleOf(session.user)}?`}
          verb="Sign out"
          act={signOut}
          close={() => setAsked(false)}
        >
          This browser forgets your token, your drafts and how far you have read. You need your link to come
          back.
          {waiting > 0 && ` Lines that are not sent yet are thrown away: ${waiting}.`}
        </Confirmation>
      )}
    </>
  );
}
