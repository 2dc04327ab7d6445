import type { ModerationReport } from '@chat/api';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Confirmation, Dialog } from '../dialog.js';
import { messagePath, withQuery } from '../hub/api.js';
import { type Message, reasonOf } from '../hub/wire.js';
import type { Session } from '../state/session.js';

const EMOJI = '👍 👎 ❤️ 😂 🎉 👀 🙏 ✅ 😀 😊 😉 😍 🤔 😮 😢 😡 👏 🙌 👋 💪 🔥 🚀 💯 ❌'.split(' ');

/** What can be done with a message. All but a reply and an edit ask first. */
export type Action = 'reply' | 'edit' | 'react' | 'more' | 'trace' | 'delete' | 'ignore' | 'purge';
export type Act = (action: Action, message: Message) => void;

export interface Asked {
  readonly action: Exclude<Action, 'reply' | 'edit'>;
  readonly message: Message;
}

interface Props {
  readonly session: Session;
  readonly message: Message;
  readonly close: () => void;
}

/** Puts the user's reaction on a message, or takes it off. The stream then brings the change. */
export async function react(
  { api, username }: Session,
  { id, reactions }: Message,
  emoji: string,
): Promise<void> {
  const isOn = reactions?.some((each) => each.emoji === emoji && each.names.includes(username));
  const path = withQuery(`${messagePath(id)}/reactions/${encodeURIComponent(emoji)}`, { username });
  await api.ask(path, { method: isOn ? 'DELETE' : 'PUT' });
}

/** The dialog of an action. It shows none of the message's words, which may be deleted meanwhile. */
export function ActionDialog(props: { session: Session; asked: Asked; ask: (next?: Asked) => void }): VNode {
  const { session, asked, ask } = props;
  const { action, message } = asked;
  const { id, username, userid, network } = message;
  const close = (): void => ask(undefined);
  const who = network ? `${username} on ${network}` : username;
  const order = (): Promise<ModerationReport> =>
    session.api.ask(`api/moderation/${action}`, { method: 'POST', json: { id } });
  // The deletion of another's message comes with a report.
  const remove = async (): Promise<ModerationReport | undefined> => {
    const answer = await session.api.ask<ModerationReport>(messagePath(id), { method: 'DELETE' });
    return answer.done ? answer : undefined;
  };
  const next = (label: string, action: Asked['action']): VNode => (
    <button onClick={() => ask({ action, message })}>{label}</button>
  );
  const them = userid && userid !== username ? `This is whoever has the id ${userid}, under any name. ` : '';
  const stays = 'A network that cannot take a line back, such as IRC, keeps it. This cannot be undone.';
  switch (action) {
    case 'react':
      return <Picker {...{ session, message, close }} />;
    case 'trace':
      return <Trace {...{ session, message, close }} />;
    case 'more':
      return (
        <Dialog title={`Message by ${who}`} close={close}>
          {next('Where did this go?', 'trace')}
          {!session.wrote(message) && [
            next(`Ignore ${username}…`, 'ignore'),
            next(`Purge ${username}…`, 'purge'),
          ]}
          <button onClick={close}>Close</button>
        </Dialog>
      );
    case 'delete':
      return (
        <Confirmation
          title={`Delete this message by ${who}?`}
          verb="Delete for everyone"
          act={remove}
          close={close}
        >
          It goes from the hub and from the networks, with its edits, files and reactions. {stays}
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
          every room and on every network. {stays}
        </Confirmation>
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
      .ask<string>(withQuery('api/trace', { search: message.id }))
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
