import { expect, test } from '@jest/globals';
import { Drafts } from './drafts.js';
import { memoryStorage } from './storage.fixture.js';
import { Shelf } from './storage.js';

const open = (storage: Storage) => new Drafts(new Shelf(storage, 'draft ', 2));
const files = [{ id: 'f', name: 'cat.png', size: 1 }];

test('each room has its draft after a reload, and an edit gives back what it had set aside', () => {
  const storage = Object.assign(memoryStorage(), { 'draft damaged': '{' });
  const before = open(storage);
  before.change('main', { text: 'half a thought', files });
  before.reply('main', 'question');
  before.edit('main', 'mine', 'teh plan');
  before.change('dev', { text: 'other' });
  const drafts = open(storage);
  expect(drafts.of('main')).toMatchObject({ text: 'teh plan', editing: { id: 'mine' } });
  drafts.end('main', 'all');
  expect(drafts.of('main')).toEqual({ text: 'half a thought', files, replyTo: 'question' });
  expect(drafts.of('dev').text).toBe('other');
});

test("a deleted message's words leave the storage, and the user's own stay", () => {
  const storage = memoryStorage();
  const drafts = open(storage);
  drafts.change('main', { text: 'mine' });
  drafts.edit('main', 'm', 'hunter2');
  drafts.reply('dev', 'm');
  drafts.forget('m');
  expect({ ...storage }).toEqual({ 'draft main': '{"text":"mine","files":[]}' });
});

test('a refused line comes back as it was typed, in front of what is in the box', () => {
  const drafts = open(memoryStorage());
  drafts.change('main', { text: 'newer' });
  drafts.restore({ room: 'main', username: 'ann', text: '/etc', files, replyTo: 'q' });
  expect(drafts.of('main')).toEqual({ text: '//etc\nnewer', files, replyTo: 'q' });
});

test('nothing takes the place of an edit that is under way', () => {
  const drafts = open(memoryStorage());
  drafts.edit('main', 'mine', 'much work');
  const refused = { room: 'main', username: 'ann', text: 'other', files };
  for (const step of [
    () => drafts.reply('main', 'q'),
    () => drafts.edit('main', 'm', ''),
    () => drafts.restore(refused),
  ])
    expect(step).toThrow('Send or cancel your edit first.');
  expect(drafts.of('main').text).toBe('much work');
});

test('a draft past the bound stays in the page, and pushes no other out', () => {
  const storage = memoryStorage();
  const drafts = open(storage);
  for (const room of 'abc') drafts.change(room, { text: room });
  expect([Object.keys(storage), drafts.of('c').text]).toEqual([['draft a', 'draft b'], 'c']);
});
