import { ChatBroker } from '@chat/api';
import broker from '@chat/broker';
import journal from '@chat/journal';
import { startHub } from '@chat/testkit';
import moderation from '../src/index.js';

export const texts = (messages) => messages.map(({ message }) => message);

/** The fields of a message by somebody on IRC. */
export const by = (sender, author = `${sender}@host`, network = 'libera') => ({
  senderId: 'irc',
  sender,
  origin: { protocol: 'irc', network, author },
});

export async function start({ hasJournal = true, ...options } = {}) {
  const bundles = { ...(hasJournal && { journal }), broker, moderation };
  const hub = await startHub({ ...options, bundles });
  return Object.assign(hub, { drain: () => hub.get(ChatBroker).drain({ timeoutMs: 20_000 }) });
}
