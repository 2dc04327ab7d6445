import { expect, test } from '@jest/globals';
import { ChatError, describeError, errorCode } from './index.js';

test('a ChatError keeps its code and its cause', () => {
  const error = new ChatError('BUSY', 'Try later.', { cause: 'full' });
  expect([errorCode(error), error.name, error.cause]).toEqual(['BUSY', 'ChatError', 'full']);
});

test.each([null, undefined, 'text', { code: 135 }, new Error('plain')])('%p has no code', (thrown) => {
  expect(errorCode(thrown)).toBeUndefined();
});

test.each([
  [new Error('broken'), 'broken'],
  ['text', 'text'],
  [undefined, 'undefined'],
  [{ code: 'EPIPE' }, 'EPIPE'],
  [new AggregateError([new Error('::1 refused'), new Error('127.0.0.1 refused')]), '127.0.0.1 refused'],
  [Object.create(null), 'an unprintable error'],
])('describes whatever is thrown: %#', (thrown, text) => {
  expect(describeError(thrown)).toBe(text);
});
