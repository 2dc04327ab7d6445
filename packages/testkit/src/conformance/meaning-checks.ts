import assert from 'node:assert/strict';
import {
  ChatHistory,
  type ChatMessage,
  type Formatted,
  joinFormatted,
  type Mark,
  marked,
  MemberSource,
  membersOf,
  type SpanType,
} from '@chat/api';
import { until } from '../until.js';
import { type Check, check } from './check.js';
import { messageWith, postWith, settled } from './observe.js';

const ADDRESS = 'https://example.org/a';
/** How a style that changes the sense shows where the network lacks it. */
const SPELLED_OUT: Partial<Record<SpanType, string>> = {
  strike: '~strike~',
  quote: '> quote',
  link: `link (${ADDRESS})`,
  spoiler: '[spoiler: spoiler]',
};
const MARKS: readonly Mark[] = [
  ...(['bold', 'italic', 'underline', 'strike', 'code', 'pre', 'quote', 'spoiler'] as const).map((type) => ({
    type,
  })),
  { type: 'link', url: ADDRESS },
];

/** The styles that stand around their own name in a message. */
function stylesOf({ formatted }: ChatMessage): SpanType[] {
  const named = formatted?.spans.filter(({ type, start, end }) =>
    formatted.text.slice(start, end).includes(type),
  );
  return named?.map(({ type }) => type) ?? [];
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
    async ({ hub, network }) => {
      const textOf = (mark: Mark): Formatted =>
        joinFormatted([`style${MARKS.indexOf(mark)}`, marked(mark.type, mark)], '\n');
      for (const mark of MARKS) {
        const before = (await network.posts()).length;
        await hub.send('', { formatted: textOf(mark) });
        await settled(hub, network);
        const posts = (await network.posts()).slice(before);
        const isRight = network.styles.includes(mark.type)
          ? posts.some(({ styled }) => styled?.[mark.type]?.includes(mark.type))
          : posts.some(({ text }) => text.includes(SPELLED_OUT[mark.type] ?? mark.type));
        assert.ok(isRight, `${mark.type} shows as ${JSON.stringify(posts)}`);
      }
    },
  ),

  check(
    'shows its reaction from the first person elsewhere until the last',
    ['react'],
    async ({ hub, network, inbox }) => {
      const post = await network.post('nice01');
      const to = (await messageWith(inbox, 'nice01')).id;
      const react = (sender: string, removed: boolean): Promise<unknown> =>
        hub.send('', { sender, reacts: { to, emoji: '👍', removed } });
      const shows = (emoji: string[]): Promise<unknown> =>
        until(async () => assert.deepEqual([...(await network.reactionsOn(post))], emoji));
      await Promise.all([react('ann', false), react('ben', false), react('ann', true)]);
      await shows(['👍']);
      await react('ben', true);
      await shows([]);
      assert.equal((await hub.get(ChatHistory).current(to))?.reactions, undefined);
    },
  ),

  check(
    "takes in a member's reaction and its removal, which only those hear who ask",
    ['react'],
    async ({ hub, network, inbox }) => {
      const { id } = await hub.send('nice02');
      const post = await postWith(network, 'nice02');
      await settled(hub, network);
      for (const isOn of [true, false]) {
        await network.react(post.id, '👍', isOn);
        await until(async () => {
          const { reactions = [] } = (await hub.get(ChatHistory).current(id)) ?? {};
          assert.deepEqual(
            [...reactions.map(({ emoji, by }) => `${emoji} ${by.length}`)],
            isOn ? ['👍 1'] : [],
          );
        });
      }
      assert.ok(inbox.every(({ reacts }) => !reacts));
    },
  ),

  check(
    'notifies the member who is named, once, and not from code',
    ['mentions'],
    async ({ hub, network, inbox }) => {
      await network.post('here01');
      const { sender, origin } = await messageWith(inbox, 'here01');
      const { id } = await hub.send(`call01 @${sender}`);
      await postWith(network, 'call01');
      await hub.send(`call01 @${sender} again`, { replaces: id });
      await hub.send('', { formatted: joinFormatted(['call02 ', marked(`@${sender}`, { type: 'code' })]) });
      await settled(hub, network);
      assert.deepEqual(
        [...(await network.posts()).flatMap(({ notifies = [] }) => notifies)],
        [origin?.author],
      );
    },
  ),

  check('knows who is here', [], async ({ hub, network, inbox }) => {
    await network.post('here02');
    const { sender, origin } = await messageWith(inbox, 'here02');
    const lists = await membersOf(hub.all(MemberSource), 'main');
    const list = lists.find(({ network }) => network === origin?.network);
    assert.equal(list?.members.filter(({ name }) => name === sender).length, 1, JSON.stringify(lists));
  }),

  check(
    "deletes an original for the hub's moderator",
    ['removesOriginals'],
    async ({ hub, network, inbox }) => {
      const post = await network.post('spam01');
      const { id } = await messageWith(inbox, 'spam01');
      assert.ok(await network.isThere(post));
      await hub.send('', { deletes: id });
      await until(async () => !(await network.isThere(post)));
    },
  ),
];
