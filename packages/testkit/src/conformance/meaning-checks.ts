import assert from 'node:assert/strict';
import {
  ChatHistory,
  type ChatMessage,
  joinFormatted,
  type Mark,
  marked,
  MemberSource,
  membersOf,
  type SpanType,
} from '@chat/api';
import { until } from '../until.js';
import { type Check, check } from './scene.js';

const ADDRESS = 'https://example.org/a';
/** How a style that changes the sense shows where the network lacks it. */
const SPELLED_OUT: Partial<Record<SpanType, string>> = {
  strike: '~strike~',
  quote: '> quote',
  link: `link (${ADDRESS})`,
  spoiler: '[spoiler: spoiler]',
};
const STYLES = ['bold', 'italic', 'underline', 'strike', 'code', 'pre', 'quote', 'spoiler'] as const;
const MARKS: readonly Mark[] = [...STYLES.map((type) => ({ type })), { type: 'link', url: ADDRESS }];

/** The styles that stand around their own name in a message. */
function stylesOf({ formatted: { text, spans } = { text: '', spans: [] } }: ChatMessage): SpanType[] {
  return spans.flatMap(({ type, start, end }) => (text.slice(start, end).includes(type) ? type : []));
}

/** Formatting, reactions, mentions, members and moderation. */
export const MEANING_CHECKS: Check[] = [
  check('reads each style that the network has', ['postStyled'], async ({ network, inbox }) => {
    await network.postStyled();
    await until(() => assert.deepEqual(new Set(inbox.flatMap(stylesOf)), new Set(network.styles)));
  }),

  check(
    'writes each style that the network has, and keeps the sense of the others',
    ['postStyled'],
    async ({ hub, network, settled }) => {
      for (const [index, mark] of MARKS.entries()) {
        const before = (await network.posts()).length;
        await hub.send('', { formatted: joinFormatted([`style${index}`, marked(mark.type, mark)], '\n') });
        await settled();
        const posts = (await network.posts()).slice(before);
        const isRight = network.styles.includes(mark.type)
          ? posts.some(({ styled }) => styled?.[mark.type]?.includes(mark.type))
          : posts.some(({ text }) => text.includes(SPELLED_OUT[mark.type] ?? mark.type));
        assert.ok(isRight, `${mark.type} shows as ${JSON.stringify(posts)}`);
      }
    },
  ),

  check('shows its reaction from the first person elsewhere until the last', ['react'], async (scene) => {
    const { id: to, post } = await scene.relayIn('nice01');
    const react = (sender: string, removed: boolean): Promise<unknown> =>
      scene.hub.send('', { sender, reacts: { to, emoji: '👍', removed } });
    const shows = (emoji: string[]): Promise<unknown> =>
      until(async () => assert.deepEqual([...(await scene.network.reactionsOn(post))], emoji));
    await Promise.all([react('ann', false), react('ben', false), react('ann', true)]);
    await shows(['👍']);
    await react('ben', true);
    await shows([]);
    assert.equal((await scene.hub.get(ChatHistory).current(to))?.reactions, undefined);
  }),

  check(
    "takes in a member's reaction and its removal, which only those hear who ask",
    ['react'],
    async ({ hub, network, inbox, relayOut, settled }) => {
      const { id, post } = await relayOut('nice02');
      await settled();
      for (const isOn of [true, false]) {
        await network.react(post.id, '👍', isOn);
        await until(async () => {
          const { reactions = [] } = (await hub.get(ChatHistory).current(id)) ?? {};
          const counts = Array.from(reactions, ({ emoji, by }) => `${emoji} ${by.length}`);
          assert.deepEqual(counts, isOn ? ['👍 1'] : []);
        });
      }
      assert.ok(inbox.every(({ reacts }) => !reacts));
    },
  ),

  check('notifies the member who is named, once, and not from code', ['mentions'], async (scene) => {
    const { hub, network } = scene;
    const { sender, origin } = await scene.relayIn('here01');
    const { id } = await hub.send(`call01 @${sender}`);
    await scene.postWith('call01');
    await hub.send(`call01 @${sender} again`, { replaces: id });
    await hub.send('', { formatted: joinFormatted(['call02 ', marked(`@${sender}`, { type: 'code' })]) });
    await scene.settled();
    const notified = (await network.posts()).flatMap(({ notifies = [] }) => notifies);
    assert.deepEqual([...notified], [origin?.author]);
  }),

  check('knows who is here', [], async ({ hub, relayIn }) => {
    const { sender, origin } = await relayIn('here02');
    const lists = await membersOf(hub.all(MemberSource), 'main');
    const list = lists.find(({ network }) => network === origin?.network);
    assert.equal(list?.members.filter(({ name }) => name === sender).length, 1, JSON.stringify(lists));
  }),

  check("deletes an original for the hub's moderator", ['removesOriginals'], async (scene) => {
    const { id, post } = await scene.relayIn('spam01');
    assert.ok(await scene.network.isThere(post));
    await scene.hub.send('', { deletes: id });
    await until(async () => !(await scene.network.isThere(post)));
  }),
];
