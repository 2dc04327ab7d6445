import { ChatListener, type Components } from '@chat/api';
import type { Mailbox } from '../mailbox/mailbox.js';

/** An endpoint that has never been up, and the component and bundle that provide it, once those are known. */
export interface Untried {
  readonly component?: string | undefined;
  readonly bundle?: string | undefined;
}

/** The endpoints that were never up, have nothing waiting, and have left the settings rather than been stopped. */
export function mistakesAmong(mailboxes: readonly Mailbox[], components: Components): Mailbox[] {
  const untried = mailboxes.filter((mailbox) => mailbox.untried);
  if (untried.length === 0) return [];
  noteOwners(
    untried.filter((mailbox) => mailbox.listener && mailbox.untried?.component === undefined),
    components,
  );
  const all = components.list();
  const isUnwanted = ({ component, bundle }: Untried = {}): boolean => {
    const state = all.find(({ name }) => name === component)?.state;
    // The instance of a `pid~name` goes with its settings, but all components go when their bundle stops.
    if (state === undefined) return all.some((other) => other.bundle === bundle);
    return state === 'active' || state === 'unconfigured';
  };
  return untried.filter(
    (mailbox) => !mailbox.listener && mailbox.waiting === 0 && isUnwanted(mailbox.untried),
  );
}

function noteOwners(mailboxes: readonly Mailbox[], components: Components): void {
  if (mailboxes.length === 0) return;
  const bundles = new Map(components.list().map(({ name, bundle }) => [name, bundle]));
  const listeners = components.services().filter(({ service }) => service === ChatListener.id);
  const owners = new Map(
    listeners.map(({ provider, properties }) => [(properties as { id?: unknown }).id, provider]),
  );
  for (const mailbox of mailboxes) {
    const component = owners.get(mailbox.id);
    mailbox.untried = { component, bundle: bundles.get(component ?? '') };
  }
}
