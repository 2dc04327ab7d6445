import { createMessage, type MessageDraft } from '@chat/api';

const said = (fields: Partial<MessageDraft>) =>
  createMessage({ senderId: 'xmpp', sender: 'al', message: 'look', ...fields });

export const LINK = 'https://chat.test/files/3f9/cat.png';
const file = { name: 'cat.png', type: 'image/png', size: 12_000, id: 'local' };
const linked = { ...file, url: LINK };

/** One message for each way in which a message is more than a line. */
export const CONVERSATION = {
  'a reply': said({
    replyTo: 'm1',
    origin: { protocol: 'xmpp', network: 'work', channel: 'dev@rooms.test', author: 'al@chat.test' },
  }),
  'an edit': said({ replaces: 'm1' }),
  'a deletion': said({ deletes: 'm1', message: '' }),
  'a file with a caption': said({ attachments: [linked] }),
  'a file alone': said({ attachments: [linked], message: '' }),
  'a file without a link': said({ attachments: [file] }),
  'a file with the longest caption': said({ attachments: [linked], message: '🎉'.repeat(16_384) }),
};
