import { expect, test } from '@jest/globals';
import { createMessage, shortForm } from './index.js';

const message = (text, fields = {}) =>
  createMessage({ senderId: 'a', sender: 'alice', message: text, ...fields });
const picture = { name: 'cat.png', type: 'image/png', size: 1_250_000 };

test.each([
  [message('hi'), undefined, 'hi'],
  [message('yes'), message('one\ntwo'), '(re alice: "one two") yes'],
  [message('yes'), message('😀'.repeat(40)), `(re alice: "${'😀'.repeat(30)}…") yes`],
  [message('new', { replaces: 'x' }), undefined, '(edit) new'],
  [message('', { deletes: 'x' }), undefined, undefined],
  [message('', { attachments: [picture] }), undefined, '[cat.png, 1.3 MB]'],
  [
    message('look', { attachments: [{ ...picture, url: 'https://chat.test/c' }] }),
    undefined,
    'look https://chat.test/c',
  ],
])('short form %#', (child, parent, expected) => expect(shortForm(child, parent)).toBe(expected));

test('a deletion and a file without a caption have a text that a listener of 1.0 can show', () => {
  expect(message('', { deletes: 'x' }).message).toBe('(deleted a message)');
  expect(message('', { attachments: [picture] }).message).toBe('cat.png');
});

test.each([
  [{ replaces: 'a', deletes: 'b' }, 'exclude each other'],
  [{ replyTo: 5 }, 'replyTo must be text'],
  [{ origin: null }, 'origin.protocol must be text'],
  [{ attachments: [{ ...picture, url: 'javascript:alert(1)' }] }, 'must be an http or https address'],
  [{ attachments: Array(11).fill(picture) }, 'at most 10 files'],
])('a message with %j is refused', (fields, reason) => expect(() => message('hi', fields)).toThrow(reason));
