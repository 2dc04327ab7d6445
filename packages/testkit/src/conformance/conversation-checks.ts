import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { ChatFiles, ChatHistory } from '@chat/api';
import { until } from '../until.js';
import { type Check, check } from './check.js';
import { connected, endpoints, messageWith, postWith, settled, shownWords } from './observe.js';

const PICTURE = {
  name: 'cat.png',
  type: 'image/png',
  bytes: Buffer.from('\x89PNG\r\n\x1a\n a cat', 'latin1'),
};

/** Replies, edits, deletions, files, and text that is hard to carry. */
export const CONVERSATION_CHECKS: Check[] = [
  check('says where a message comes from, and who wrote it', [], async ({ network, inbox }) => {
    await network.post('who01');
    const { origin } = await messageWith(inbox, 'who01');
    assert.ok(origin?.protocol && origin.network && origin.channel && origin.author, JSON.stringify(origin));
  }),

  check('carries a text of 64 KiB whole', [], async ({ hub, network }) => {
    const words = Array.from({ length: 4096 }, (_, index) => `w${String(index).padStart(4, '0')}&"<*_>ä日`);
    await hub.send(words.join(''));
    await postWith(network, 'w4095');
    const letters = (text: string): string => text.replace(/[^\d&"ä日]/g, '');
    assert.ok(
      letters(await settled(hub, network)).includes(letters(words.join(''))),
      'The text has changed.',
    );
  }),

  check('shows markup as it was typed, and survives every odd character', [], async ({ hub, network }) => {
    const typed =
      '*a* _b_ ~c~ `d` ||e|| [f](g) <b>h</b> &amp; \\n # https://example.org/a_b_c?d=e&f=*g* ä日👩‍👩‍👧';
    await hub.send(typed);
    await postWith(network, typed);
    const odd = [...Array(0x100).keys(), 0x2028, 0x202e, 0xd800, 0xfeff, 0xdfff, 0xfffe, 0xffff, 0x10ffff];
    await hub.send(`odd01 ${String.fromCodePoint(...odd)} odd02`, {
      sender: `x${String.fromCodePoint(0, 0xffff, 0xd800)}<&`,
    });
    await postWith(network, 'odd02');
    await settled(hub, network);
    assert.deepEqual(hub.warnings(), []);
  }),

  check('pings no crowd', ['pingsCrowd'], async ({ hub, network }) => {
    const ping = '@everyone @here @room @all <!channel> <!here> <!everyone> <@&1>';
    const { id } = await hub.send(`ping01 ${ping}`, { sender: '@everyone <!channel> @room' });
    await postWith(network, 'ping01');
    await hub.send(`ping02 ${ping}`, { replaces: id });
    await postWith(network, 'ping02');
    assert.equal(await network.pingsCrowd(), false);
  }),

  check(
    'makes real replies both ways, also after a restart',
    ['converses'],
    async ({ hub, far, network, options, inbox }) => {
      const theirs = await network.post('ask01');
      const question = await messageWith(inbox, 'ask01');
      const ours = await hub.send('ask02');
      const post = await postWith(network, 'ask02');
      await settled(hub, network);
      await hub.bundles.stop(options.channel);
      await hub.bundles.start(options.channel);
      await connected(hub, far);
      await hub.send('answer01', { replyTo: question.id });
      assert.equal((await postWith(network, 'answer01')).replyTo, theirs);
      await network.post('answer02', { replyTo: post.id });
      const answer = await messageWith(inbox, 'answer02');
      assert.deepEqual([answer.message, answer.replyTo], ['answer02', ours.id]);
    },
  ),

  check('passes on a reply to an unknown or a deleted parent', ['converses'], async ({ hub, network }) => {
    const { id } = await hub.send('gone01');
    await postWith(network, 'gone01');
    await hub.send('', { deletes: id });
    await hub.send('orphan01', { replyTo: id });
    await hub.send('orphan02', { replyTo: 'unknown' });
    await until(async () =>
      assert.deepEqual(await shownWords(network, /(gone|orphan)\d+/g), ['orphan01', 'orphan02']),
    );
  }),

  check('edits and removes its posts', ['converses'], async ({ hub, network }) => {
    const { id } = await hub.send('first01');
    const post = await postWith(network, 'first01');
    await hub.send('first02', { replaces: id });
    assert.equal((await postWith(network, 'first02')).id, post.id);
    await hub.send('', { deletes: id });
    await settled(hub, network);
    await until(async () => assert.deepEqual(await shownWords(network, /first0|deleted/g), []));
  }),

  check('takes in an edit', ['edit'], async ({ network, inbox }) => {
    const id = await network.post('typo01');
    const original = await messageWith(inbox, 'typo01');
    await network.edit(id, 'typo02');
    const edit = await messageWith(inbox, 'typo02');
    assert.deepEqual([edit.message, edit.replaces], ['typo02', original.id]);
  }),

  check('takes in a deletion, which leaves the history', ['remove'], async ({ hub, network, inbox }) => {
    const id = await network.post('oops01');
    const original = await messageWith(inbox, 'oops01');
    await network.remove(id);
    await until(() => inbox.some(({ deletes }) => deletes === original.id));
    assert.deepEqual([...(await hub.get(ChatHistory).list({ limit: 10, words: 'oops01' }))], []);
  }),

  check("lets nobody edit somebody else's message", ['forgeEdit'], async ({ hub, network, inbox }) => {
    const theirs = await network.post('mine01');
    await hub.send('mine02');
    const ours = await postWith(network, 'mine02');
    for (const id of [theirs, ours.id]) await network.forgeEdit(id, 'forged');
    await network.post('mine03');
    await messageWith(inbox, 'mine03');
    assert.ok(inbox.every(({ replaces }) => replaces === undefined));
  }),

  check('carries a picture both ways', ['files'], async ({ hub, network, inbox }) => {
    const files = hub.get(ChatFiles);
    await network.post('', { file: PICTURE });
    const received = await until(() => inbox.find(({ attachments }) => attachments)?.attachments?.[0]);
    const stored = await files.open(received.id ?? '');
    assert.ok(
      stored && PICTURE.bytes.equals(await buffer(Readable.from(stored.content))),
      'Other bytes were stored.',
    );

    const attachment = await files.save({ ...PICTURE, content: Readable.from([PICTURE.bytes]) }, ['picture']);
    await hub.send('look01', { id: 'picture', attachments: [attachment] });
    assert.match(await settled(hub, network), /look01/);
    const sent = (await network.posts()).find(({ file }) => file)?.file;
    assert.ok(
      sent?.name === PICTURE.name && PICTURE.bytes.equals(sent.bytes),
      'The file did not arrive whole.',
    );
    assert.ok(endpoints(hub).every(({ refused }) => refused === 0));
  }),
];
