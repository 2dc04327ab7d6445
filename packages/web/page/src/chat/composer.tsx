import type { MemberList } from '@chat/api';
import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { attach, submit } from '../state/sending.js';
import { NAME_LENGTH } from '../state/session.js';
import { summaryOf } from '../text/spans.js';
import { completions, fileSize } from '../text/words.js';
import type { View } from './view.js';

const MOST_SUGGESTED = 5;

type Props = View & { box: RefObject<HTMLTextAreaElement | null>; members: MemberList[] | undefined };

/** The box that messages are written in. It shows the open room's draft. */
export function Composer({ session, timeline, act, obey, box, members = [] }: Props): VNode {
  const { drafts, outbox, notice, mayRename } = session;
  const { room } = session.shown;
  const { text, files, replyTo, editing } = drafts.of(room);
  const picker = useRef<HTMLInputElement>(null);
  const offered = useRef<string[]>([]);
  // On a touch screen the keyboard would cover the room.
  useLayoutEffect(() => void (matchMedia('(pointer: coarse)').matches || box.current?.focus()), [room]);

  const type = (typed: string): void => {
    drafts.change(room, { text: typed });
    // A complaint is about what was in the box.
    if (!typed && notice?.isProblem) session.tell(undefined);
  };
  /** Those who spoke last come first. */
  const names = (): string[] => [
    ...timeline.messages.flatMap((each) => (session.wrote(each) ? [] : each.username)).reverse(),
    ...members.flatMap((list) => list.members.map(({ name }) => name)),
  ];
  const send = (): void => {
    const edited = editing && timeline.lookUp(editing.id);
    const isEmptied = edited && !text.trim() && !edited.attachments?.length;
    obey(() => (isEmptied ? act('delete', edited) : submit(session)));
  };
  const cancel = (): void => drafts.end(room, 'reply');
  /** Tab completes a name, and again gives the next. With nothing to complete, Tab moves on as usual. */
  const complete = (field: HTMLTextAreaElement): boolean => {
    const before = field.value.slice(0, field.selectionStart);
    const shown = offered.current.indexOf(before);
    if (shown < 0) offered.current = completions(before, names());
    const next = offered.current[shown + 1];
    if (next === undefined) return false;
    field.setRangeText(next, 0, before.length, 'end');
    type(field.value);
    return true;
  };
  const press = (event: KeyboardEvent): void => {
    const { key, shiftKey } = event;
    if (shiftKey || !box.current) return;
    const mayEdit =
      key === 'ArrowUp' && !text && timeline.isLive && outbox.lines().every((line) => line.room !== room);
    const last = mayEdit && timeline.messages.findLast((each) => session.wrote(each));
    if (key === 'Enter') send();
    else if (last) act('edit', last);
    else if (key === 'Escape') obey(cancel);
    else if (key !== 'Tab' || !complete(box.current)) return;
    event.preventDefault();
  };
  const chip = (words: string, label: string, remove: () => void): VNode => (
    <p class="chip">
      <span>{words}</span>
      <button class="quiet" onClick={() => obey(remove)}>
        {label}
      </button>
    </p>
  );
  const parent = replyTo === undefined ? undefined : timeline.lookUp(replyTo);
  const answering = parent ? `Replying to ${parent.username}: ${summaryOf(parent)}` : 'Replying';
  // A phone has no Tab.
  const [mention] = /(?<=^|\s)@\S+$/.exec(text) ?? [];
  const suggested = mention ? completions(text, names()).slice(0, MOST_SUGGESTED) : [];

  return (
    <div class="composer">
      <p id="send-error" class="problem" role="alert">
        {notice?.isProblem && notice.text}
      </p>
      <p class="note" role="status">
        {!notice?.isProblem && notice?.text}
      </p>
      <div class="additions">
        {editing && chip('Editing your message', 'Cancel', cancel)}
        {!editing && replyTo && chip(answering, 'Cancel', cancel)}
        {!editing &&
          files.map((file) =>
            chip(`${file.name}, ${fileSize(file.size)}`, 'Remove', () => {
              drafts.change(room, { files: files.filter((each) => each !== file) });
              session.files.drop([file]);
            }),
          )}
        {suggested.map((whole) => (
          <button class="chip" onClick={() => obey(() => type(whole))}>
            {whole.slice(text.length - (mention ?? '').length).replace(/\\(.)/g, '$1')}
          </button>
        ))}
      </div>
      {mayRename && (
        <input
          id="name"
          aria-label="Your name"
          placeholder="Name"
          maxLength={NAME_LENGTH}
          autocomplete="nickname"
          value={session.chosenName.value}
          onInput={(event) => session.rename(event.currentTarget.value)}
        />
      )}
      <textarea
        ref={box}
        rows={1}
        aria-label="Message"
        placeholder={mayRename ? 'Message' : `Message as ${session.name}`}
        enterkeyhint="send"
        value={text}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={press}
      />
      {session.identity.maxFileBytes > 0 && (
        <button
          class="attach"
          aria-label="Attach a file"
          title="Attach a file"
          onClick={() => picker.current?.click()}
        >
          +
        </button>
      )}
      <input
        ref={picker}
        id="files"
        type="file"
        multiple
        hidden
        onChange={({ currentTarget: field }) => {
          obey(() => attach(session, field.files as FileList));
          field.value = '';
        }}
      />
      <button class="primary" onClick={send}>
        Send
      </button>
    </div>
  );
}
