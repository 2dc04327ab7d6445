import type { VNode } from 'preact';
import type { Line } from '../state/outbox.js';
import { fileSize } from '../text/words.js';
import type { View } from './view.js';

/** A huge paste would cover the room for as long as it waits. */
const SHOWN = /^(?:.{0,200}\n?){0,8}/u;

/** A line that the hub has not confirmed, as it was typed. */
export function PendingRow({ session, obey, line }: View & { line: Line }): VNode {
  const { outbox, drafts, isSaved } = session;
  const { key, room, text, username, edits, files, refusal } = line;
  const trouble = outbox.troubles.get(room);
  const waiting = `Waiting. ${trouble ?? ''} It goes by itself${isSaved ? '' : ', if this tab stays open'}.`;
  const [start = ''] = SHOWN.exec(text) ?? [];
  const button = (label: string, task: () => void): VNode => (
    <button class="quiet" onClick={() => obey(task)}>
      {label}
    </button>
  );
  const takeBack = (): void => {
    drafts.restore({ ...line, room: session.shown.room });
    // The files belong to the draft now.
    outbox.cancel({ ...line, files: [] });
  };
  return (
    <li class="message pending" data-tone={refusal === undefined ? (trouble ? 'wait' : 'off') : 'bad'}>
      <p class="byline">
        <bdi class="sender">{username}</bdi>
        {edits !== undefined && 'edit'}
      </p>
      <p class="typed" dir="auto">
        {start === text ? text : `${start}…`}
      </p>
      {files.length > 0 && (
        <div class="files">
          {files.map(({ name, size }) => (
            <span class="file">{`${name}, ${fileSize(size)}`}</span>
          ))}
          <progress aria-label="Upload" value={outbox.attempts.get(key)?.share ?? 0} />
        </div>
      )}
      <p class="byline">
        <span class="state">
          {refusal === undefined ? (trouble ? waiting : 'Sending…') : `Not sent. ${refusal}`}
        </span>
        {refusal !== undefined && button('Back to the box', takeBack)}
        {button('Cancel', () => outbox.cancel(line))}
      </p>
    </li>
  );
}
