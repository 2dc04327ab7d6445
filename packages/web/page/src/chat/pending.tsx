import type { VNode } from 'preact';
import type { Line } from '../state/outbox.js';
import type { Session } from '../state/session.js';
import { fileSize } from '../text/words.js';

/** A line that the hub has not confirmed, as it was typed. */
export function PendingRow({ session, line }: { session: Session; line: Line }): VNode {
  const { outbox, drafts, isSaved } = session.desk;
  const { key, room, text, username, edits, files, refusal } = line;
  const attempt = outbox.attempts.get(room);
  const share = attempt?.key === key ? attempt.share : undefined;
  const trouble = outbox.troubles.get(room);
  const waiting = `Waiting. ${trouble ?? ''} It goes by itself${isSaved ? '' : ', if this tab stays open'}.`;
  return (
    <li class="message pending" data-tone={refusal === undefined ? (trouble ? 'wait' : 'off') : 'bad'}>
      <p class="byline">
        <bdi class="sender">{username}</bdi>
        {edits !== undefined && 'edit'}
      </p>
      <p class="typed" dir="auto">
        {text}
      </p>
      {files.length > 0 && (
        <div class="files">
          {files.map(({ name, size }) => (
            <span class="file">{`${name}, ${fileSize(size)}`}</span>
          ))}
          <progress aria-label="Upload" value={share ?? 0} />
        </div>
      )}
      <p class="byline">
        <span class="state">
          {refusal === undefined ? (trouble ? waiting : 'Sending…') : `Not sent. ${refusal}`}
        </span>
        {refusal !== undefined && (
          <button class="quiet" onClick={() => (drafts.restore(line), outbox.withdraw(line))}>
            Back to the box
          </button>
        )}
        <button class="quiet" onClick={() => outbox.cancel(line)}>
          Cancel
        </button>
      </p>
    </li>
  );
}
