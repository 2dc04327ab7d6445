import { expect, test } from '@jest/globals';
import { xml } from '@xmpp/client';
import { Reflections } from './reflections.js';

test('a later stay finds a post whose answer was lost, and none of its words are kept', async () => {
  const saved = new Map();
  const memory = {
    get: async (key) => saved.get(key),
    set: async (key, value) => void saved.set(key, value),
  };
  const sent = [];
  async function stay() {
    const room = { name: 'lobby@rooms.localhost', jid: 'hub@localhost' };
    const reflections = new Reflections({ send: (stanza) => sent.push(stanza) }, room, memory, () => {});
    await reflections.load();
    return reflections;
  }

  const first = await stay();
  const lost = first.say('key', [xml('body', {}, 'hunter2')]);
  first.close(new Error('cut off'));
  await expect(lost).rejects.toThrow('cut off');
  const second = await stay();
  second.take({ message: sent[0], id: 'from-the-archive' });
  second.close(new Error('cut off'));

  const third = await stay();
  expect(await third.say('key', [xml('body', {}, 'hunter2')])).toMatchObject({ id: 'from-the-archive' });
  expect(['from-the-archive', 'other'].map((id) => third.has(id))).toEqual([true, false]);
  third.close(new Error('done'));
  expect(sent).toHaveLength(1);
  expect([...saved.values()].join()).not.toContain('hunter2');
});
