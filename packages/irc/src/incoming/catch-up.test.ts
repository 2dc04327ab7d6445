// Catching up behind ZNC is in connection/bouncer.test.ts. No Debian server has IRCv3 chathistory, so that is scripted.
import { describe, expect, test } from '@jest/globals';
import { ChatBroker, EndpointStore } from '@chat/api';
import broker from '@chat/broker';
import journal from '@chat/journal';
import { derivedId } from '@chat/api/channel';
import { describeWith, IrcClient, startInspircd, TcpProxy } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import { connectTo, offering, ScriptedServer } from '../../test/scripted-server.fixture.js';
import { allUp, fast, holds, isDown, numbered, setMode, startIrcHub } from '../../test/servers.fixture.js';
import irc from '../index.js';

const START = Date.parse('2024-01-01T12:00:00Z');
const at = (time: number) => `time=${new Date(time).toISOString()}`;

/** A server that keeps a history, in which each three lines have the same time, and gives it in pages of ten. */
async function historyServer(support = '') {
  const history: { time: number; id: string; line: string }[] = [];
  const state = {
    said: 0,
    joinedAt: START,
    refusal: '',
    onRequest: (): string[] | undefined => undefined,
  };
  const record = (text: string) => {
    const [time, id] = [START + 1 + Math.floor(state.said / 3), `m${++state.said}`];
    const line = `${at(time)};msgid=${id};account=al :alice!a@host PRIVMSG #osgichat :${text}`;
    history.push({ time, id, line });
    return `@${line}`;
  };
  const greet = offering('batch server-time message-tags draft/chathistory', `CHATHISTORY=10 ${support}`);
  const server = await ScriptedServer.start((line) => {
    if (line.startsWith('JOIN') && state.refusal)
      return [`:irc.test ${state.refusal} osgichat #osgichat :Cannot join channel`];
    if (line.startsWith('JOIN')) return [`@${at(state.joinedAt)} :osgichat!hub@host JOIN #osgichat`];
    const [, type, after, limit] = /^CHATHISTORY AFTER #osgichat (\w+)=(\S+) (\d+)$/.exec(line) ?? [];
    if (!type) return greet(line);
    const rest =
      type === 'msgid'
        ? history.slice(history.findIndex(({ id }) => id === after) + 1)
        : history.filter(({ time }) => time > Date.parse(after));
    const page = rest.slice(0, Number(limit)).map(({ line }) => `@batch=h;${line}`);
    return state.onRequest() ?? [':irc.test BATCH +h chathistory #osgichat', ...page, ':irc.test BATCH -h'];
  });
  return { server, history, state, record };
}

describe('with IRCv3 chathistory', () => {
  async function setUp(support?: string) {
    const far = await historyServer(support);
    const client = await connectTo(far.server, { rejoinSeconds: 0.5 });
    await client.isUp();
    far.server.write(far.record('live'));
    await holds(client.inbox, ['live']);
    far.server.sockets[0].destroy();
    return { ...far, ...client };
  }

  test.each(['MSGREFTYPES=msgid,timestamp', 'MSGREFTYPES=timestamp'])(
    'pages through what was missed, once each and before what is said meanwhile, with %s',
    async (support) => {
      const { server, state, record, inbox, warnings } = await setUp(support);
      numbered(35).forEach(record);
      state.onRequest = () =>
        void (server.sent('CHATHISTORY').length === 1 && server.write(record('meanwhile')));
      await holds(inbox, ['live', ...numbered(35), 'meanwhile']);
      server.write(record('end'));
      await holds(inbox, ['live', ...numbered(35), 'meanwhile', 'end']);
      expect(inbox[1]).toMatchObject({
        time: START + 1,
        origin: { protocol: 'irc', network: 'irc', channel: '#osgichat', author: 'al' },
      });
      expect(warnings.join()).not.toContain('missing');
    },
  );

  test('relays what it has missed if its first JOIN was ahead of the invitation that it asks for', async () => {
    const { server, state, record, inbox } = await setUp();
    state.refusal = '473';
    record('missed');
    await until(() => server.sent('JOIN').length > 1);
    state.refusal = '';
    await holds(inbox, ['live', 'missed']);
  });

  test.each([
    ['banned', '474', 1],
    ['not invited', '473', 2],
  ])('relays nothing of a time in which it was %s', async (_, refusal, joins) => {
    const { server, state, record, inbox } = await setUp();
    state.refusal = refusal;
    await until(() => server.sent('JOIN').length > joins);
    record('among us');
    Object.assign(state, { refusal: '', joinedAt: START + 100, said: 600 });
    await until(() => inbox.length > 1);
    server.write(record('after'));
    await holds(inbox, ['live', expect.stringContaining('the hub was not a member'), 'after']);
  });

  test("leaves out the lines in which Ergo's history tells of joins and reactions", async () => {
    const { history, record, inbox } = await setUp();
    ['alice joined the channel', 'missed'].forEach(record);
    history[1].line = history[1].line.replace(':alice!a@host', ':HistServ!HistServ@irc.test');
    await holds(inbox, ['live', 'missed']);
  });

  test('announces a gap when the history no longer reaches back', async () => {
    const { history, record, inbox } = await setUp();
    numbered(4).forEach(record);
    history.splice(0, 3);
    await holds(inbox, [
      'live',
      'line 3',
      'line 4',
      "Messages from #osgichat may be missing: the server's history does not reach back far enough",
    ]);
  });

  test('announces a gap when the server refuses, and passes on what was said meanwhile', async () => {
    const { state, record, inbox } = await setUp();
    state.onRequest = () => [
      record('meanwhile'),
      ':irc.test FAIL CHATHISTORY MESSAGE_ERROR AFTER #osgichat :History is off',
    ];
    await holds(inbox, ['live', 'Messages from #osgichat may be missing: History is off', 'meanwhile']);
  });

  test('catches up when it joined without the journal, and that comes back with a position of version 1.1', async () => {
    const { server, record } = await historyServer();
    const hub = await startHub({ bundles: { broker, journal, irc } });
    await hub.get(EndpointStore).set(`irc://127.0.0.1:${server.port}/#osgichat`, 'read', `${START} `);
    await hub.bundles.stop('journal');
    record('missed');
    const inbox = hub.listen();
    await hub.configure('connector.irc', fast(server.port));
    await allUp(hub);
    await hub.bundles.start('journal');
    await holds(inbox, ['missed']);
  });

  test('saves its position only once the messages before it are safe, and gives a line the same id again', async () => {
    const { server, record } = await historyServer();
    const saved: string[] = [];
    const store = {
      get: async (_: string, key: string) => (key === '#osgichat' ? saved.at(-1) : undefined),
      set: async (_: string, key: string, value: string) => void (key === '#osgichat' && saved.push(value)),
      link: async () => undefined,
      links: async () => [],
      entries: async () => [],
    };
    const ids: string[] = [];
    const run = async (safe: Promise<void>, say: () => void) => {
      const before = ids.length;
      const hub = await startHub({ bundles: { irc } });
      hub.provide(ChatBroker, {
        status: () => ({ endpoints: [] }),
        submit: async (message) => (ids.push(message.id), { message, stored: true, safe }),
      });
      hub.provide(EndpointStore, store);
      await hub.configure('connector.irc', fast(server.port));
      await until(() => saved.length >= 1);
      say();
      await until(() => ids.length > before);
      await hub.stop();
    };
    await run(new Promise(() => {}), () => server.write(record('one')));
    expect(saved).toEqual([`${START} `]);
    await run(Promise.resolve(), () => undefined);
    expect(saved.at(-1)).toMatch(new RegExp(`^${START + 1} \\w+$`));
    const id = derivedId(`irc://127.0.0.1:${server.port}/#osgichat`, derivedId('m1'), 'main');
    expect(ids).toEqual([id, id]);
  });
});

describeWith(['inspircd'], "InspIRCd's +H", () => {
  test.each([
    ['with', (line: string) => line],
    ['without', (line: string) => line.replace(/(?<=CAP \S+ LS .*)\bbatch /, '')],
  ])('%s batches repeats no old line, and brings what was missed', async (_, rewrite) => {
    const { port } = await startInspircd({ extra: '<module name="chanhistory">' });
    const alice = await IrcClient.join(port);
    await setMode(alice, '+H 10:1h');
    alice.say('old');
    const door = await TcpProxy.start((await ScriptedServer.relay(port, rewrite)).port);
    const hub = await startIrcHub(fast(door.port));
    const inbox = hub.listen();
    await allUp(hub);
    alice.say('live');
    await holds(inbox, ['live']);
    await door.close();
    await isDown(hub, /./);
    // Its history has whole seconds, and it registers a client as the next one begins.
    (await IrcClient.join(port, 'bob')).say('missed');
    await alice.sees('missed');
    await door.open();
    await allUp(hub);
    alice.say('end');
    await holds(inbox, ['live', 'missed', 'end']);
  });
});
