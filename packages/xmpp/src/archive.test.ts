import { expect, test } from '@jest/globals';
import { xml } from '@xmpp/client';
import { Archive } from './archive.js';
import { NS } from './stanzas.js';

test('two queries that are open at once each get their own results', async () => {
  const open = [];
  const ask = (_type, _to, { attrs }) =>
    new Promise((answer) => open.push({ queryid: attrs.queryid, answer }));
  const archive = new Archive({ ask }, 'room@muc.test');
  const newest = [archive.newestId(), archive.newestId()];
  for (const [index, { queryid, answer }] of open.entries()) {
    const attrs = { xmlns: NS.archive, queryid, id: `m${index}` };
    archive.take(xml('message', {}, xml('result', attrs, xml('forwarded', {}, xml('message')))));
    answer(xml('iq'));
    await newest[index];
  }
  expect(await Promise.all(newest)).toEqual(['m0', 'm1']);
});
