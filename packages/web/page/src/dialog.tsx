import type { ModerationReport } from '@chat/api';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { reasonOf } from './hub/wire.js';

interface Props {
  readonly title: string;
  /** Without it, the user cannot close it. */
  readonly close?: () => void;
  readonly children: ComponentChildren;
}

/** A modal dialog, for as long as it is drawn. The browser keeps the focus inside, and gives it back afterwards. */
export function Dialog({ title, close, children }: Props): VNode {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  const closed = (): void => {
    // The event also follows its removal, by when another dialog may be open.
    if (!element.current?.isConnected) return;
    if (close) close();
    else element.current.showModal();
  };
  return (
    <dialog ref={element} aria-label={title} closedby={close ? 'any' : 'none'} onClose={closed}>
      <h2>{title}</h2>
      {children}
    </dialog>
  );
}

interface Question extends Required<Props> {
  readonly verb: string;
  readonly act: () => Promise<ModerationReport | undefined>;
}

/** Says what will happen, and does it on request. If the answer is a report, it shows it. */
export function Confirmation({ title, close, children, verb, act }: Question): VNode {
  const [outcome, setOutcome] = useState<{ report?: ModerationReport; problem?: string; isBusy?: true }>({});
  const { report, problem, isBusy } = outcome;
  const confirm = (): void => {
    if (isBusy) return;
    setOutcome({ isBusy: true });
    act().then(
      (report) => (report?.done ? setOutcome({ report }) : close()),
      (error: unknown) => setOutcome({ problem: reasonOf(error) }),
    );
  };
  return (
    <Dialog title={title} close={close}>
      <p role="status">{report ? [report.done, ...report.leftovers].join('\n') : children}</p>
      <p class="problem" role="alert">
        {problem}
      </p>
      <div class="buttons">
        <button hidden={report !== undefined} onClick={close}>
          Cancel
        </button>
        {/* The same button closes the report, and so keeps the focus. */}
        <button
          class={report ? undefined : 'primary danger'}
          aria-disabled={isBusy}
          onClick={report ? close : confirm}
        >
          {report ? 'Close' : verb}
        </button>
      </div>
    </Dialog>
  );
}
