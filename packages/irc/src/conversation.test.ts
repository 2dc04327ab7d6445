// Replies, reactions, deletions and names. No Debian server has REDACT or RELAYMSG, so those are scripted.
import { describe, expect, test } from '@jest/globals';
import { ChatHistory, MemberSource, membersOf } from '@chat/api';
import broker from '@chat/broker';
import journal from '@chat/journal';
import moderation from '@chat/moderation';
import { describeWith, IrcClient, startInspircd, startNgircd } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import { offering, ScriptedServer } from '../test/scripted-server.fixture.js';
import { allUp, fast, hears, holds, numbered, setMode, statusOf } from '../test/servers.fixture.js';
import irc from './index.js';

async function hubWith(settings: object) {
  const hub = await startHub({
    bundles: { broker, journal, moderation, irc },
    config: { 'connector.irc': settings },
  });
  await allUp(hub);
  return { hub, inbox: hub.listen({ id: 'test' }) };
}

const from = (sender: string) => ({ sender, origin: { protocol: 'xmpp', network: 'home', author: sender } });
const tagIn = (line: string, name: string) =>
  line
    .split(' ')[0]
    .split(/[@;]/)
    .find((tag) => tag.startsWith(`${name}=`))
    ?.slice(name.length + 1);

describeWith(['inspircd'], 'with message tags, on InspIRCd', () => {
  async function setUp() {
    const { port } = await startInspircd();
    const alice = await IrcClient.join(port, 'alice', ['#osgichat'], ['message-tags', 'echo-message']);
    const { hub, inbox } = await hubWith(fast(port));
    const question = await hub.send('Lunch?');
    const msgid = tagIn(await alice.sees('Lunch?'), 'msgid');
    await until(() => statusOf(hub)?.delivered === 1);
    return { alice, hub, inbox, question, msgid };
  }

  test('a reply names its line both ways, and keeps its quotation for clients without tags', async () => {
    const { alice, hub, inbox, question, msgid } = await setUp();
    alice.write(`@+reply=${msgid} PRIVMSG #osgichat :Yes`);
    alice.write(`@+draft/reply=${msgid} PRIVMSG #osgichat :Now`);
    await holds(inbox, ['Yes', 'Now']);
    expect(inbox.map(({ replyTo }) => replyTo)).toEqual([question.id, question.id]);
    await hub.send('Good', { replyTo: inbox[0].id });
    const line = await alice.sees('<tester> (re alice: "Yes") Good');
    const own = tagIn(await alice.sees(':Yes'), 'msgid');
    expect([tagIn(line, '+reply'), tagIn(line, '+draft/reply')]).toEqual([own, own]);
  });

  test("a reaction is put on and taken off both ways, and the hub's own does not come back", async () => {
    const { alice, hub, question, msgid } = await setUp();
    const shown = (expected: string[]) =>
      until(async () => {
        const { reactions = [] } = await hub.get(ChatHistory).current(question.id);
        expect(reactions.map(({ emoji, by }) => `${emoji} ${by.map(({ name }) => name)}`)).toEqual(expected);
      });
    await hub.send('', { ...from('bob'), reacts: { to: question.id, emoji: '👍' } });
    expect(tagIn(await alice.sees(/draft\/react=👍.* :osgichat!\S+ TAGMSG/), '+reply')).toBe(msgid);
    alice.write(`@+reply=${msgid};+draft/react=👍 TAGMSG #osgichat`);
    await shown(['👍 bob,alice']);
    await hub.send('', { ...from('bob'), reacts: { to: question.id, emoji: '👍', removed: true } });
    await alice.sees(/draft\/unreact=👍.* :osgichat!\S+ TAGMSG/);
    alice.write(`@+reply=${msgid};+draft/unreact=👍 TAGMSG #osgichat`);
    await shown([]);
  });

  test('a reaction that a mute refuses costs no line', async () => {
    const { alice, hub, question } = await setUp();
    await setMode(alice, '+m');
    await hub.send('', { ...from('bob'), reacts: { to: question.id, emoji: '👍' } });
    await until(() => hub.log.some(({ text }) => text.includes('did not take a reaction')));
    await setMode(alice, '-m');
    await hub.send('Anyone?');
    await until(() => expect(statusOf(hub)).toMatchObject({ state: 'up', refused: 0, waiting: 0 }));
    await alice.sees('Anyone?');
  });
});

describeWith(['ngircd'], 'on ngircd', () => {
  test('a reply goes without tags, a mention is the nick, and the members are known as they change', async () => {
    const { port } = await startNgircd();
    const [alice, bob] = [await IrcClient.join(port), await IrcClient.join(port, 'bob')];
    const { hub, inbox } = await hubWith(fast(port));
    alice.say('Lunch?');
    await holds(inbox, ['Lunch?']);
    await hub.send('@alice yes', { replyTo: inbox[0].id });
    await hears(alice, ['<tester> (re alice: "Lunch?") @alice yes']);

    const listed = (names: string[]) =>
      until(async () => {
        const [{ members, ...list }] = await membersOf([hub.get(MemberSource)], 'main');
        expect(list).toEqual({ network: 'irc', channel: '#osgichat' });
        expect(members.map(({ name }) => name).sort()).toEqual(names);
      });
    await listed(['alice', 'bob']);
    bob.write('NICK Rob');
    alice.write('QUIT');
    await listed(['Rob']);
  });

  test('with 200 lines of spam waiting at the default pacing, none is written after a purge, and real talk is next', async () => {
    const [near, far] = await Promise.all([startNgircd(), startNgircd({ defaultLimits: true })]);
    const tap = await ScriptedServer.relay(far.port, (line) => line);
    const [troll, ann, alice] = await Promise.all([
      IrcClient.join(near.port, 'troll'),
      IrcClient.join(near.port, 'ann'),
      IrcClient.join(far.port),
    ]);
    const { hub, inbox } = await hubWith(fast(near.port));
    await hub.configure('connector.irc~far', { server: '127.0.0.1', port: tap.port });
    await allUp(hub, 2);
    for (const text of numbered(230, 'spam ')) troll.say(text);
    await until(() => inbox.length === 230 && alice.texts().length >= 5);

    await hub.run('purge troll');
    const before = tap.sent('PRIVMSG').length;
    troll.write('NICK saint');
    troll.say('more spam');
    await hears(ann, [...numbered(230, 'spam '), 'more spam']);
    ann.say('real');
    await until(() => alice.texts().at(-1) === '<ann> real');
    expect(230 - before).toBeGreaterThanOrEqual(200);
    expect(tap.sent('PRIVMSG').slice(before)).toEqual(['PRIVMSG #osgichat :<ann> real']);
  });
});

/** A server that echoes each line with an id. `answer` goes first. */
async function scripted(capabilities: string, answer: (line: string) => string[] | undefined, support = '') {
  const greet = offering(`echo-message message-tags batch ${capabilities}`, support);
  let ids = 0;
  const server = await ScriptedServer.start((line) => {
    const [, verb, nick = 'osgichat', text] =
      /(PRIVMSG|RELAYMSG) #osgichat (?:([^: ]+) )?:(.*)/.exec(line) ?? [];
    const tags = `@msgid=m${ids + 1}${verb === 'RELAYMSG' ? ';draft/relaymsg=osgichat' : ''}`;
    return (
      answer(line) ?? (verb && ++ids ? [`${tags} :${nick}!u@host PRIVMSG #osgichat :${text}`] : greet(line))
    );
  });
  return { server, ...(await hubWith(fast(server.port))) };
}

test.each([
  ['*', undefined],
  ['reply,draft/reply', undefined],
  ['*,-reply', 'm1'],
])('with CLIENTTAGDENY=%s a reply has the tag %s', async (denied, expected) => {
  const { server, hub } = await scripted('', () => undefined, `CLIENTTAGDENY=${denied}`);
  const { id } = await hub.send('one');
  await hub.send('two', { replyTo: id });
  expect(tagIn(await until(() => server.lines.find((line) => line.endsWith('two'))), '+reply')).toBe(
    expected,
  );
});

describe('with REDACT', () => {
  const said = (id: string, text: string) => `@msgid=${id} :alice!a@host PRIVMSG #osgichat :${text}`;

  test('each line of a deleted message is taken back, also past one that is gone already', async () => {
    const gone = ':irc.test FAIL REDACT UNKNOWN_MSGID #osgichat m1 :This message does not exist';
    const { server, hub } = await scripted('draft/message-redaction', (line) =>
      line === 'REDACT #osgichat m1' ? [gone] : undefined,
    );
    const { id } = await hub.send('pass\nword');
    await until(() => statusOf(hub)?.delivered === 1);
    await hub.send('', { deletes: id });
    await hub.send('after');
    await until(() => expect(server.sent('REDACT')).toEqual(['REDACT #osgichat m1', 'REDACT #osgichat m2']));
    await until(() => server.lines.at(-1)?.startsWith('PING') && server.sent('PRIVMSG').length === 3);
    expect(hub.warnings()).toEqual([]);
  });

  test("somebody's deletion is followed, live or from the history", async () => {
    const { server, inbox } = await scripted('draft/message-redaction', () => undefined);
    server.write(said('a', 'one'), said('b', 'two'));
    await holds(inbox, ['one', 'two']);
    server.write(
      ':op!o@host REDACT #osgichat a :spam',
      ':irc.test BATCH +h chathistory #osgichat',
      '@batch=h :alice!a@host REDACT #osgichat b',
      ':irc.test BATCH -h',
    );
    await until(() =>
      expect(inbox.slice(2).map(({ deletes }) => deletes)).toEqual([inbox[0].id, inbox[1].id]),
    );
  });

  test("the hub's moderator deletes an original, and is told if the hub may not", async () => {
    const forbidden = ':irc.test FAIL REDACT REDACT_FORBIDDEN #osgichat a :You are not authorised';
    const { server, hub, inbox } = await scripted('draft/message-redaction', (line) =>
      line.startsWith('REDACT') ? [forbidden] : undefined,
    );
    server.write(said('a', 'spam'));
    await holds(inbox, ['spam']);
    const answer = await hub.run(`delete ${inbox[0].id}`);
    await until(() => expect([answer, ...hub.warnings()].join()).toContain('You are not authorised'));
    expect(server.sent('REDACT')).toEqual(['REDACT #osgichat a']);
    expect(statusOf(hub)).toMatchObject({ state: 'up' });
  });
});

describe('with RELAYMSG', () => {
  const spoken = (server: ScriptedServer) => server.lines.filter((line) => line.includes('MSG #osgichat'));

  test('speakers have nicks of their own where their names allow, and no such line comes back', async () => {
    const { server, hub, inbox } = await scripted('draft/relaymsg=/', () => undefined);
    for (const name of ['Zoë Lee', '山田', 'a :b']) await hub.send('hi', from(name));
    await until(() => statusOf(hub)?.delivered === 3);
    expect(spoken(server)).toEqual([
      'RELAYMSG #osgichat Zoe_Lee/home :hi',
      'PRIVMSG #osgichat :<山田> hi',
      'PRIVMSG #osgichat :<a :b> hi',
    ]);
    server.write('@draft/relaymsg=otherbot :cy/far!u@host PRIVMSG #osgichat :theirs');
    await holds(inbox, ['theirs']);
  });

  test('without the right the lines go as usual, until the modes change', async () => {
    let isOperator = false;
    const { server, hub } = await scripted('draft/relaymsg=/', (line) =>
      line.startsWith('RELAYMSG') && !isOperator
        ? [':irc.test FAIL RELAYMSG PRIVS_NEEDED :You cannot relay messages to this channel']
        : undefined,
    );
    for (const text of ['one', 'two']) await hub.send(text, from('bob'));
    await until(() => statusOf(hub)?.delivered === 2);
    expect(server.sent('PRIVMSG')).toEqual(['PRIVMSG #osgichat :<bob> one', 'PRIVMSG #osgichat :<bob> two']);
    isOperator = true;
    server.write(':op!o@host MODE #osgichat +o osgichat', 'PING :seen');
    await until(() => server.sent('PONG').length === 1);
    await hub.send('three', from('bob'));
    await until(() => expect(spoken(server).at(-1)).toBe('RELAYMSG #osgichat bob/home :three'));
    expect(hub.warnings()).toEqual([]);
  });

  test("a banned speaker's line is refused, and not sent under the hub's nick", async () => {
    const { server, hub } = await scripted('draft/relaymsg=/', (line) =>
      line.includes('troll/')
        ? [':irc.test FAIL RELAYMSG BANNED :troll/home is banned from relaying']
        : undefined,
    );
    for (const name of ['troll', 'bob']) await hub.send('hi', from(name));
    await until(() => expect(statusOf(hub)).toMatchObject({ delivered: 1, refused: 1 }));
    expect(server.sent('PRIVMSG')).toEqual([]);
  });
});
