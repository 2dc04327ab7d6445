import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { ChatFiles, ChatHistory } from '@chat/api';
import { until } from '../until.js';
import { type Check, check } from './scene.js';

const PICTURE = {
  name: 'cat.png',
  type: 'image/png',
  bytes: Buffer.from('\x89PNG\r\n\x1a\n a cat', 'latin1'),
};

/** Replies, edits, deletions, files, and text that is hard to carry. */
export const CONVERSATION_CHECKS: Check[] = [
  check('says where a message comes from, and who wrote it', [], async ({ relayIn }) => {
    const { origin } = await relayIn('who01');
    assert.ok(origin?.protocol && origin.network && origin.channel && origin.author, JSON.stringify(origin));
  }),

  check('carries a text of 64 KiB whole', [], async ({ hub, postWith, settled }) => {
    const words = Array.from({ length: 4096 }, (_, index) => `w${String(index).padStart(4, '0')}&"<*_>ä日`);
    await hub.send(words.join(''));
    await postWith('w4095');
    const letters = (text: string): string => text.replace(/[^\d&"ä日]/g, '');
    assert.ok(letters(await settled()).includes(letters(words.join(''))), 'The text has changed.');
  }),

  check('shows markup as it was typed, and survives every odd character', [], async (scene) => {
    const typed =
      '*a* _b_ ~c~ `d` ||e|| [f](g) <b>h</b> &amp; \\n # https://example.org/a_b_c?d=e&f=*g* ä日👩‍👩‍👧';
    await scene.relayOut(typed);
    const odd = [...Array(0x100).keys(), 0x2028, 0x202e, 0xd800, 0xfeff, 0xdfff, 0xfffe, 0xffff, 0x10ffff];
    const sender = `x${String.fromCodePoint(0, 0xffff, 0xd800)}<&`;
    await scene.hub.send(`odd01 ${String.fromCodePoint(...odd)} odd02`, { sender });
    await scene.postWith('odd02');
    await scene.settled();
    assert.deepEqual(scene.hub.warnings(), []);
  }),

  check('pings no crowd', ['pingsCrowd'], async ({ hub, network, postWith }) => {
    const ping = '@everyone @here @room @all <!channel> <!here> <!everyone> <@&1>';
    const { id } = await hub.send(`ping01 ${ping}`, { sender: '@everyone <!channel> @room' });
    await postWith('ping01');
    await hub.send(`ping02 ${ping}`, { replaces: id });
    await postWith('ping02');
    assert.equal(await network.pingsCrowd(), false);
  }),

  check('makes real replies both ways, also after a restart', ['converses'], async (scene) => {
    const { hub, options, relayIn, relayOut } = scene;
    const theirs = await relayIn('ask01');
    const ours = await relayOut('ask02');
    await scene.settled();
    await hub.bundles.stop(options.channel);
    await hub.bundles.start(options.channel);
    await scene.connected();
    assert.equal((await relayOut('answer01', { replyTo: theirs.id })).post.replyTo, theirs.post);
    const answer = await relayIn('answer02', ours.post.id);
    assert.deepEqual([answer.message, answer.replyTo], ['answer02', ours.id]);
  }),

  check('passes on a reply to an unknown or a deleted parent', ['converses'], async (scene) => {
    const { id } = await scene.relayOut('gone01');
    await scene.hub.send('', { deletes: id });
    await scene.hub.send('orphan01', { replyTo: id });
    await scene.hub.send('orphan02', { replyTo: 'unknown' });
    await scene.shows(/(gone|orphan)\d+/g, ['orphan01', 'orphan02']);
  }),

  check('edits and removes its posts', ['converses'], async ({ hub, relayOut, settled, shows }) => {
    const { id, post } = await relayOut('first01');
    assert.equal((await relayOut('first02', { replaces: id })).post.id, post.id);
    await hub.send('', { deletes: id });
    await settled();
    await shows(/first0|deleted/g, []);
  }),

  check('takes in an edit', ['edit'], async ({ network, relayIn, messageWith }) => {
    const { id, post } = await relayIn('typo01');
    await network.edit(post, 'typo02');
    const edit = await messageWith('typo02');
    assert.deepEqual([edit.message, edit.replaces], ['typo02', id]);
  }),

  check('takes in a deletion, which leaves the history', ['remove'], async (scene) => {
    const { id, post } = await scene.relayIn('oops01');
    await scene.network.remove(post);
    await until(() => scene.inbox.some(({ deletes }) => deletes === id));
    assert.deepEqual([...(await scene.hub.get(ChatHistory).list({ limit: 10, words: 'oops01' }))], []);
  }),

  check("lets nobody edit somebody else's message", ['forgeEdit'], async (scene) => {
    const theirs = await scene.network.post('mine01');
    const ours = await scene.relayOut('mine02');
    for (const id of [theirs, ours.post.id]) await scene.network.forgeEdit(id, 'forged');
    await scene.relayIn('mine03');
    assert.ok(scene.inbox.every(({ replaces }) => replaces === undefined));
  }),

  check('carries a picture both ways', ['files'], async ({ hub, network, inbox, settled, endpoints }) => {
    const files = hub.get(ChatFiles);
    await network.post('', { file: PICTURE });
    const received = await until(() => inbox.find(({ attachments }) => attachments)?.attachments?.[0]);
    const stored = await files.open(received.id ?? '');
    const bytes = await buffer(Readable.from(stored?.content ?? []));
    assert.ok(PICTURE.bytes.equals(bytes), 'Other bytes were stored.');

    const attachment = await files.save({ ...PICTURE, content: Readable.from([PICTURE.bytes]) }, ['picture']);
    await hub.send('look01', { id: 'picture', attachments: [attachment] });
    assert.match(await settled(), /look01/);
    const sent = (await network.posts()).find(({ file }) => file)?.file;
    const isWhole = sent?.name === PICTURE.name && PICTURE.bytes.equals(sent.bytes);
    assert.ok(isWhole, 'The file did not arrive whole.');
    assert.ok(endpoints().every(({ refused }) => refused === 0));
  }),
];
