import type { ChatNetwork, RichNetwork, SeenPost } from '@chat/testkit';
import { reading } from './reading.js';
import { EMOJI, type Setup } from './routes.js';
import { ALICE, BOT, type Post, type Store, type StoredFile } from './store.js';

const STYLED = '**bold** *italic* ~~strike~~ `code` [link](https://example.org/a)\n```\npre\n```\n> quote';

export type Member = Required<Pick<ChatNetwork, 'post' | 'edit' | 'remove' | 'pingsCrowd'>> &
  RichNetwork & {
    posts(): SeenPost[];
    /** All text and files that a member could still fetch. */
    everything(): string;
  };

/** A channel as alice uses it. */
export function memberOf(store: Store, { config }: Setup, channel_id: string): Member {
  const shown = (): Post[] =>
    store
      .postsIn(channel_id)
      .filter(({ delete_at }) => delete_at === 0)
      .reverse();
  const ours = (): Post[] => shown().filter(({ user_id }) => user_id === BOT);
  const filesOf = ({ file_ids }: Post): StoredFile[] => file_ids.flatMap((id) => store.files.get(id) ?? []);
  const act = <T>(action: () => T): Promise<T> => new Promise((resolve) => resolve(action()));

  function seen(post: Post): SeenPost {
    const { id, root_id, message, props } = post;
    const { text, styled } = reading(message);
    const isNamed = config.EnablePostUsernameOverride === 'true' && props.from_webhook === 'true';
    return {
      id,
      text: isNamed ? `${String(props.override_username)}: ${text}` : text,
      styled,
      replyTo: root_id || undefined,
      notifies: store.called.get(id),
      file: filesOf(post)[0],
    };
  }

  return {
    posts: () => ours().map(seen),
    post: (message, { replyTo, file } = {}) =>
      act(() => {
        const parent = store.posts.get(replyTo ?? '');
        // A client shows no thread that is deleted.
        const root_id = parent?.delete_at === 0 ? parent.root_id || parent.id : '';
        const file_ids = file ? [store.addFile({ ...file, mime_type: file.type, channel_id })] : [];
        return store.create({ channel_id, message, root_id, file_ids }).id;
      }),
    postStyled: () => act(() => store.create({ channel_id, message: STYLED })),
    styles: ['bold', 'italic', 'strike', 'code', 'pre', 'quote', 'link'],
    edit: (id, message) => act(() => store.update(id, { message })),
    remove: (id) => act(() => store.delete(id)),
    react(post_id, emoji, isOn) {
      const [emoji_name = emoji] =
        [...EMOJI].find(([, known]) => known === emoji.replace('\ufe0f', '')) ?? [];
      return act(() => store.react({ user_id: ALICE, post_id, emoji_name }, isOn));
    },
    reactionsOn: (id) =>
      store.reactions
        .filter(({ post_id, user_id }) => post_id === id && user_id === BOT)
        .map(({ emoji_name }) => EMOJI.get(emoji_name) ?? emoji_name),
    isThere: (id) => store.posts.get(id)?.delete_at === 0,
    // Also in an edit, which calls nobody, but is shown as a call.
    pingsCrowd: () =>
      [...store.posts.values()].some(
        ({ user_id, message }) =>
          user_id === BOT && reading(message).words.some((word) => /^@(all|channel|here)$/.test(word)),
      ),
    everything: () =>
      JSON.stringify(
        shown().map((post) => [
          post,
          filesOf(post).map(({ name, bytes }) => [name, Buffer.from(bytes).toString()]),
        ]),
      ),
  };
}
