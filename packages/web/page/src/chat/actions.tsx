import type { ModerationReport } from '@chat/api';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Confirmation, Dialog } from '../dialog.js';
import { messagePath, queryOf } from '../hub/api.js';
import { type Message, reasonOf } from '../hub/wire.js';
import type { Session } from '../state/session.js';
import type { Action, View } from './view.js';

const EMOJI = '👍 👎 ❤️ 😂 🎉 👀 🙏 ✅ 😀 😊 😉 😍 🤔 😮 😢 😡 👏 🙌 👋 💪 🔥 🚀 💯 ❌'.split(' ');
const FINAL = 'A network that cannot take a line back, such as IRC, keeps it. This cannot be undone.';

type Props = View & { action: Action; message: Message; close: () => void };

/** Puts the user's reaction on a message, or takes it off. The stream then brings the change. */
export async function react({ api, username }: Session, message: Message, emoji: string): Promise<void> {
  const isOn = message.reactions?.some((each) => each.emoji === emoji && each.names.includes(username));
  const path = `${messagePath(message.id)}/reactions/${encodeURIComponent(emoji)}?${queryOf({ username })}`;
  await api.ask(path, { method: isOn ? 'DELETE' : 'PUT' });
}

/** The dialog of an action. It shows none of the message's words, which may be deleted meanwhile. */
export function ActionDialog(props: Props): VNode {
  const { session, action, message, act, close } = props;
  const { id, username, userid, network } = message;
  const who = network ? `${username} on ${network}` : username;
  const them = userid && userid !== username ? `This is whoever has the id ${userid}, under any name. ` : '';
  const order = (): Promise<ModerationReport> =>
    action === 'delete'
      ? session.api.ask(messagePath(id), { method: 'DELETE' })
      : session.api.ask(`api/moderation/${action}`, { method: 'POST', json: { id } });
  switch (action) {
    case 'react':
      return <Picker {...props} />;
    case 'trace':
      return <Trace {...props} />;
    case 'delete':
      return (
        <Confirmation
          title={`Delete this message by ${who}?`}
          verb="Delete for everyone"
          act={order}
          close={close}
        >
          It goes from the hub and from the networks, with its edits, files and reactions. {FINAL}
        </Confirmation>
      );
    case 'ignore':
      return (
        <Confirmation title={`Ignore ${who}?`} verb="Ignore" act={order} close={close}>
          {them}From now on the hub relays nothing by them, in any room, and drops what of theirs still waits.
          What they have said stays. The shell's command <code>unignore</code> lets them in again.
        </Confirmation>
      );
    case 'purge':
      return (
        <Confirmation title={`Purge ${who}?`} verb="Purge" act={order} close={close}>
          {them}The hub ignores them from now on, and deletes all that they said in the last 24 hours, in
          every room and on every network. {FINAL}
        </Confirmation>
      );
    default:
      return (
        <Dialog title={`Message by ${who}`} close={close}>
          <button onClick={() => act('trace', message)}>Where did this go?</button>
          {!session.wrote(message) && (
            <button onClick={() => act('ignore', message)}>Ignore {username}…</button>
          )}
          {!session.wrote(message) && (
            <button onClick={() => act('purge', message)}>Purge {username}…</button>
          )}
          <button onClick={close}>Close</button>
        </Dialog>
      );
  }
}

function Picker({ session, message, close }: Props): VNode {
  const [problem, setProblem] = useState('');
  const pick = (emoji: string): void =>
    void react(session, message, emoji).then(close, (error: unknown) => setProblem(reasonOf(error)));
  return (
    <Dialog title="React" close={close}>
      <div class="picker">
        {EMOJI.map((emoji) => (
          <button onClick={() => pick(emoji)}>{emoji}</button>
        ))}
      </div>
      <input
        aria-label="Another emoji"
        placeholder="Another emoji, or a name such as :tada:"
        onKeyDown={(event) => {
          const typed = event.currentTarget.value.trim();
          if (event.key === 'Enter' && typed) pick(typed.replace(/^[\w+-]+$/, ':$&:'));
        }}
      />
      <p class="problem" role="alert">
        {problem}
      </p>
      <button onClick={close}>Close</button>
    </Dialog>
  );
}

function Trace({ session, message, close }: Props): VNode {
  const [lines, setLines] = useState('Asking the hub…');
  useEffect(() => {
    void session.api
      .ask<string>(`api/trace?${queryOf({ search: message.id })}`)
      // The first line has the message's words, spoilers and all.
      .then((answer) => answer.replace(/^.*\n(?= )/, '').replace(/^ +/gm, ''), reasonOf)
      .then(setLines);
  }, []);
  return (
    <Dialog title="Where did this go?" close={close}>
      <pre role="status">{lines}</pre>
      <button onClick={close}>Close</button>
    </Dialog>
  );
}
