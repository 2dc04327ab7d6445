import { ChatListener, type Components, type Configuration } from '@chat/api';
import type { Mailbox, Untried } from '../mailbox/mailbox.js';

/** The endpoints that were never up, have nothing waiting, and have left the settings rather than been stopped. */
export function mistakesAmong(
  mailboxes: readonly Mailbox[],
  components: Components,
  configuration: Configuration,
): Mailbox[] {
  const untried = mailboxes.filter((mailbox) => mailbox.untried);
  noteOwners(
    untried.filter((mailbox) => mailbox.listener && mailbox.untried?.component === undefined),
    components,
  );
  const isUnwanted = ({ component, pid }: Untried = {}): boolean => {
    if (pid === undefined) return false;
    // It runs with other settings now.
    if (components.list().some(({ name, state }) => name === component && state === 'active')) return true;
    return !configuration.isConfigured(pid) && !configuration.list().some((one) => one.pid === pid);
  };
  return untried.filter(
    ({ listener, waiting, untried: owner }) => !listener && waiting === 0 && isUnwanted(owner),
  );
}

function noteOwners(mailboxes: readonly Mailbox[], components: Components): void {
  if (mailboxes.length === 0) return;
  const pids = new Map(components.list().map(({ name, pid }) => [name, pid]));
  const listeners = components.services().filter(({ service }) => service === ChatListener.id);
  const owners = new Map(
    listeners.map(({ provider, properties }) => [(properties as { id?: unknown }).id, provider]),
  );
  for (const mailbox of mailboxes) {
    const component = owners.get(mailbox.id);
    mailbox.untried = { component, pid: pids.get(component ?? '') };
  }
}
