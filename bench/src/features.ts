import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import type { ChatNetwork, RichNetwork, SeenPost } from '@chat/testkit';
import { perSecond } from './figure.js';
import type { Api } from './hub.js';
import type { Side } from './networks.js';
import { showsAll, untilPosts } from './shown.js';
import { marksIn, Talk } from './talk.js';

type Speaker = Pick<ChatNetwork, 'post' | 'edit' | 'remove'> &
  Partial<Pick<RichNetwork, 'react' | 'postStyled'>>;

/** One speaker's part in a round. */
interface Turn {
  readonly speaker: Speaker;
  /** The other networks. */
  readonly audience: readonly Side[];
  /** Those that can change a post, take files and show reactions: all but IRC. */
  readonly rich: readonly Side[];
  readonly posts: { id: string; mark: string }[];
  readonly count: number;
}

const talk = new Talk();
const marksOf = ({ posts }: Turn): string[] => posts.map(({ mark }) => mark);
const copiesOf = (turn: Turn, posts: readonly SeenPost[]): SeenPost[] =>
  posts.filter(({ text }) => marksOf(turn).includes(marksIn(text).at(-1) ?? ''));

/** Each does its work `count` times, and waits until the audience shows it. In this order, as they use the same posts. */
const FEATURES: Record<string, { needs: keyof Speaker; run: (turn: Turn) => Promise<void> }> = {
  Lines: {
    needs: 'post',
    run: async (turn) => {
      for (const line of talk.lines(turn.count))
        turn.posts.push({ id: await turn.speaker.post(line), mark: marksIn(line).join() });
      for (const side of turn.audience) await showsAll(side, marksOf(turn));
    },
  },
  Edits: {
    needs: 'edit',
    run: async (turn) => {
      for (const post of turn.posts) {
        post.mark = Talk.mark();
        await turn.speaker.edit?.(post.id, `${talk.words()} ${post.mark}`);
      }
      for (const side of turn.audience) await showsAll(side, marksOf(turn));
    },
  },
  Reactions: {
    needs: 'react',
    run: async (turn) => {
      for (const { id } of turn.posts) await turn.speaker.react?.(id, talk.pick(['👍', '🎉']), true);
      for (const side of turn.rich) {
        await untilPosts(side, async (posts) => {
          const copies = copiesOf(turn, posts);
          assert.equal(copies.length, turn.count);
          for (const { id } of copies) assert.equal((await side.network?.reactionsOn?.(id))?.length, 1);
        });
      }
    },
  },
  Deletions: {
    needs: 'remove',
    run: async (turn) => {
      for (const { id } of turn.posts) await turn.speaker.remove?.(id);
      for (const side of turn.rich)
        await untilPosts(side, (posts) => assert.deepEqual(copiesOf(turn, posts), []));
    },
  },
  Formatting: {
    needs: 'postStyled',
    run: async ({ speaker, audience, count }) => {
      const start = Talk.mark();
      await speaker.post(start);
      for (let made = 0; made < count; made++) await speaker.postStyled?.();
      for (const side of audience) {
        await untilPosts(side, (posts) => {
          const from = posts.findLastIndex(({ text }) => text.includes(start));
          const bold = posts
            .slice(from < 0 ? Infinity : from)
            .filter(({ styled }) => styled?.bold?.includes('bold'));
          assert.equal(bold.length, count, `${side.pid} shows bold text`);
        });
      }
    },
  },
  Files: {
    // As IRC has neither edits nor files.
    needs: 'edit',
    run: async ({ speaker, rich, count }) => {
      const files = Array.from({ length: count }, () => ({
        name: `${Talk.mark()}.bin`,
        type: 'application/octet-stream',
        bytes: randomBytes(Math.floor(1_000 * 200 ** talk.random())),
      }));
      for (const file of files) await speaker.post(talk.line(), { file });
      for (const side of rich) {
        await untilPosts(side, (posts) => {
          const shown = new Map(posts.map(({ file }) => [file?.name, file?.bytes]));
          for (const { name, bytes } of files)
            assert.ok(bytes.equals(shown.get(name) ?? Buffer.of()), `${side.pid} has ${name}`);
        });
      }
    },
  },
};

/** The HTTP API, as one more member of the room. */
function speakerOf(api: Api): Speaker {
  return {
    post: async (text, { file } = {}) =>
      (await (file ? api.upload(text, file.name, file.bytes) : api.post(text))).id,
    edit: (id, text) => api.ask('PATCH', `message/${id}`, { text }),
    remove: (id) => api.ask('DELETE', `message/${id}`),
    react: (id, emoji) => api.ask('PUT', `message/${id}/reactions/${encodeURIComponent(emoji)}`),
    postStyled: () =>
      api.post(`**bold** _italic_ \`code\` [link](https://example.org/a) ${talk.words()}`, {
        markup: 'markdown',
      }),
  };
}

/**
 * Uses each feature `count` times on each network that has it and over HTTP, in one room with all the others.
 * Gives each feature's uses a second.
 */
export async function useFeatures(
  api: Api,
  sides: readonly Side[],
  count: number,
): Promise<Map<string, number>> {
  const turns = [speakerOf(api), ...sides.flatMap(({ network }) => network ?? [])].map((speaker): Turn => {
    const audience = sides.filter(({ network }) => network !== speaker);
    return {
      speaker,
      audience,
      rich: audience.filter(({ network }) => network && 'edit' in network),
      posts: [],
      count,
    };
  });
  const rates = new Map<string, number>();
  for (const [name, { needs, run }] of Object.entries(FEATURES)) {
    // ngircd has no reactions, although the rig's client can send them.
    const able = turns.filter(({ speaker }) => needs in speaker && (needs !== 'react' || 'edit' in speaker));
    const rate = await perSecond(able.length * count, async () => {
      for (const turn of able) await run(turn);
    });
    rates.set(name, rate);
  }
  return rates;
}
