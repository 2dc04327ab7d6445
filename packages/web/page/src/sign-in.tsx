import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Confirmation, Dialog } from './dialog.js';
import { type Session, waitingLines } from './state/session.js';
import { type SignIn, titleOf } from './state/sign-in.js';

/** Asks for a token, until the hub takes one. */
export function TokenForm({ signIn }: { signIn: SignIn }): VNode {
  const waiting = waitingLines();
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    void signIn.check(new FormData(event.target as HTMLFormElement).get('token') as string);
  };
  return (
    <Dialog title="This hub needs its token">
      <p>
        Open your invitation, or the link that the hub printed on its console, or paste it here. The owner can
        also enter the setting <code>web.token</code>.
      </p>
      {waiting > 0 && (
        <p>Lines that are not sent yet: {waiting}. They go when their author signs in here again.</p>
      )}
      <form onSubmit={submit}>
        <label>
          Link or token
          <input name="token" type="password" required autocomplete="off" />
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
export function OtherLink({ signIn }: { signIn: SignIn }): VNode | null {
  const { user, offer, problem } = signIn;
  if (!user || !(offer ?? problem)) return null;
  const stay = (): void => signIn.answer(false);
  const stays = `You are signed in as ${titleOf(user)}, and stay so in other tabs. To change for good, sign out and open the link again.`;
  return (
    <Dialog title={offer ? `This link is for ${titleOf(offer)}` : 'This link is not in use'} close={stay}>
      <p>{offer ? stays : problem}</p>
      {offer && waitingLines() > 0 && (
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

/** The button, and its question. */
export function SignOut({ signIn, session }: { signIn: SignIn; session: Session }): VNode {
  const [isAsked, setAsked] = useState(false);
  const waiting = session.outbox.lines().length;
  const title = `Sign out ${titleOf(session.user)}?`;
  const signOut = (): Promise<undefined> => session.clear().then(() => void signIn.signOut());
  return (
    <>
      <button class="quiet" onClick={() => setAsked(true)}>
        Sign out
      </button>
      {isAsked && (
        <Confirmation title={title} verb="Sign out" act={signOut} close={() => setAsked(false)}>
          This browser forgets your token, your drafts and how far you have read. You need your link to come
          back.
          {waiting > 0 && ` Lines that are not sent yet are thrown away: ${waiting}.`}
        </Confirmation>
      )}
    </>
  );
}
