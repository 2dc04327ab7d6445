import { expect, jest, test } from '@jest/globals';
import { later } from '@chat/rig';
import { ALICE, BOT, startFakeMattermost, TEAM, TOWN_SQUARE } from '@chat/rig/mattermost/fake';
import { until } from '@chat/testkit';
import vendor from '@mattermost/client';
import { WebSocket } from 'undici';

// Mattermost's own client makes each call that the driver makes, so the fake has the vendor's paths, verbs and frames.

async function start() {
  const server = await startFakeMattermost();
  const client = new vendor.Client4();
  client.setUrl(server.settings.server);
  client.setToken(server.settings.token);
  return { server, client };
}

test("the vendor's client finds the account, its team, its channels and their people", async () => {
  const { client } = await start();
  expect(await client.getMe()).toMatchObject({ id: BOT, username: 'hub' });
  expect(await client.getMyTeams()).toEqual([TEAM]);
  expect(await client.getClientConfig()).toMatchObject({ MaxPostSize: '16383' });
  expect(await client.getMyChannels(TEAM.id)).toMatchObject([{ id: TOWN_SQUARE, name: 'town-square' }]);
  expect(await client.getProfilesInChannel(TOWN_SQUARE, 1, 1)).toEqual([await client.getUser(ALICE)]);
  client.setToken('wrong');
  await expect(client.getMe()).rejects.toMatchObject({
    status_code: 401,
    server_error_id: 'api.context.session_expired.app_error',
  });
});

test("the vendor's client posts, uploads, edits, reacts, reads and deletes, and its socket hears of it", async () => {
  const { server, client } = await start();
  jest.spyOn(console, 'log').mockImplementation(() => undefined);
  let wire;
  const socket = new vendor.WebSocketClient({ newWebSocketFn: (url) => (wire = new WebSocket(url)) });
  const [events, missed] = [[], jest.fn()];
  Object.assign(globalThis, { WebSocket });
  socket.addMessageListener((event) => events.push(event));
  socket.addMissedMessageListener(missed);
  socket.initialize(client.getWebSocketUrl().replace('http', 'ws'), server.settings.token);
  later(() => socket.close() ?? until(() => wire.readyState === WebSocket.CLOSED));
  await until(() => events.length > 0);
  expect(await new Promise((resolve) => socket.ping(resolve))).toMatchObject({
    status: 'OK',
    data: { text: 'pong' },
  });

  const form = new FormData();
  form.append('channel_id', TOWN_SQUARE);
  form.append('files', new Blob(['a cat']), 'cat.png');
  const [file] = (await client.uploadFile(form)).file_infos;
  const draft = { channel_id: TOWN_SQUARE, message: 'one', file_ids: [file.id], pending_post_id: `${BOT}:1` };
  const root = await client.createPost(draft);
  expect((await client.createPost(draft)).id).toBe(root.id);
  const download = await fetch(client.getFileRoute(file.id), client.getOptions({}));
  expect(await download.text()).toBe('a cat');

  const reply = await client.createPost({ channel_id: TOWN_SQUARE, message: 'two', root_id: root.id });
  await expect(client.createPost({ channel_id: TOWN_SQUARE, root_id: reply.id })).rejects.toMatchObject({
    status_code: 400,
  });
  await client.patchPost({ id: root.id, message: 'first' });
  await client.addReaction(BOT, root.id, '+1');
  await client.removeReaction(BOT, root.id, '+1');
  expect(await client.getPost(root.id)).toMatchObject({
    message: 'first',
    reply_count: 1,
    metadata: { files: [file] },
  });
  expect((await client.getPosts(TOWN_SQUARE)).order).toEqual([reply.id, root.id]);
  expect((await client.getPostsBefore(TOWN_SQUARE, reply.id)).order).toEqual([root.id]);
  await client.deletePost(root.id);
  const { posts } = await client.getPostsSince(TOWN_SQUARE, reply.create_at);
  expect(Object.values(posts).map(({ delete_at }) => delete_at > 0)).toEqual([true, true, true]);

  const { Hello, Posted, PostEdited, ReactionAdded, ReactionRemoved, PostDeleted } = vendor.WebSocketEvents;
  await until(() =>
    expect(events.map(({ event }) => event)).toEqual([
      Hello,
      Posted,
      Posted,
      PostEdited,
      ReactionAdded,
      ReactionRemoved,
      PostDeleted,
    ]),
  );
  expect(missed).not.toHaveBeenCalled();
});
