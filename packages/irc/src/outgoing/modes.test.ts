// Every mode of ngircd and InspIRCd that can stop a line. One hub is in all the IRC channels, each a room of its own.
import { expect, test } from '@jest/globals';
import broker from '@chat/broker';
import { describeWith, IrcClient, later, type Server, shared, startInspircd, startNgircd } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import {
  allUp,
  fast,
  fromTester,
  hears,
  isDown,
  numbered,
  setMode,
  statusOf,
} from '../../test/servers.fixture.js';
import irc from '../index.js';

const MODULES = `muteban services_account nonotice blockcolor chanfilter censor anticaps delaymsg messageflood
  repeat filter regex_glob redirect botmode`;
const INSPIRCD = `${MODULES.split(/\s+/)
  .map((name) => `<module name="${name}">`)
  .join('')}
  <channels users="100"> <badword text="darn" replace=""> <filteropts engine="glob">
  <keyword pattern="*casino*" reason="No adverts" action="block" flags="pn">`;

/** The result gives each test an IRC channel of its own. */
function network(start: () => Promise<Server>) {
  const names = numbered(26, '#c');
  const running = shared(async () => {
    const { port } = await start();
    const alice = await IrcClient.join(port, 'alice', names);
    const channels = Object.fromEntries(names.map((name) => [name, { room: name }]));
    const config = {
      'connector.irc': fast(port, {
        channels: { ...channels, '#c1': { room: '#c1', format: '\x02<{sender}>\x02 {message}' } },
      }),
    };
    const hub = await startHub({ bundles: { broker, irc }, config, autoStop: false });
    later(() => hub.stop());
    await allUp(hub);
    return { alice, hub };
  });
  return (name = names.pop()!) => {
    const { alice, hub } = running();
    return {
      alice,
      hub,
      name,
      mode: (mode: string) => setMode(alice, mode, name),
      send: (texts: string[], fields = {}) =>
        Promise.all(texts.map((text) => hub.send(text, { room: name, ...fields }))),
      arrive: (texts: string[]) => hears(alice, fromTester(texts), name),
      counts: (counts: object) => until(() => expect(statusOf(hub, name)).toMatchObject({ ...counts })),
    };
  };
}

type Channel = ReturnType<ReturnType<typeof network>>;

async function waitsFor(
  { hub, name, mode, send, arrive, counts }: Channel,
  set: string,
  lift: string,
  reason: RegExp,
) {
  const texts = numbered(20);
  await mode(set);
  await send(texts);
  await isDown(hub, reason, name);
  await counts({ delivered: 0, refused: 0, waiting: 20 });
  await mode(lift);
  await arrive(texts);
  await counts({ state: 'up', delivered: 20, refused: 0 });
}

async function losesNothingMidBurst({ alice, hub, name, mode, send, arrive, counts }: Channel) {
  const texts = numbered(600);
  alice.onMessage = ({ text, target }) =>
    target === name && text.endsWith(' 1') && alice.write(`MODE ${name} +b osgichat!*@*`);
  await send(texts);
  await alice.sees(` MODE ${name} +b`);
  await send(['after']);
  await isDown(hub, /cannot speak/, name);
  await mode('-b osgichat!*@*');
  await arrive([...texts, 'after']);
  await counts({ delivered: 601, refused: 0 });
}

describeWith(['ngircd'], 'on ngircd', () => {
  const channel = network(startNgircd);

  test.each([
    ['+m', '-m', /cannot speak: .*\(404\)/],
    ['+m', '+v osgichat', /cannot speak: .*\(404\)/],
    ['+b osgichat!*@*', '-b osgichat!*@*', /cannot speak: .*\(404\)/],
    ['+b osgichat!*@*', '+e osgichat!*@*', /cannot speak: .*\(404\)/],
    ['+M', '-M', /cannot speak: .*\(477\)/],
  ])('messages wait under %s, until %s', (set, lift, reason) => waitsFor(channel(), set, lift, reason));

  test('a ban in the middle of a burst loses and repeats nothing', () => losesNothingMidBurst(channel()));

  test('a notice arrives under +N', async () => {
    const { mode, send, arrive } = channel();
    await mode('+N');
    await send(['noted'], { kind: 'notice' });
    await arrive(['noted']);
  });
});

describeWith(['inspircd'], 'on InspIRCd', () => {
  const channel = network(() => startInspircd({ extra: INSPIRCD }));

  test.each([
    ['+m', '-m', /cannot speak: .*moderated/],
    ['+m', '+v osgichat', /cannot speak: .*moderated/],
    ['+b osgichat!*@*', '-b osgichat!*@*', /cannot speak: .*banned/],
    ['+b m:osgichat!*@*', '-b m:osgichat!*@*', /cannot speak: .*mute/],
    ['+b U:osgichat!*@*', '-b U:osgichat!*@*', /cannot speak: .*banned/],
    ['+M', '-M', /cannot speak: .*\(477\)/],
  ])('messages wait under %s, until %s', (set, lift, reason) => waitsFor(channel(), set, lift, reason));

  test('a ban in the middle of a burst loses and repeats nothing', () => losesNothingMidBurst(channel()));

  test('messages wait while +c forbids the bold type of the format', async () => {
    const { alice, hub, name, mode, send } = channel('#c1');
    await mode('+c');
    await send(['bold']);
    await isDown(hub, /cannot speak: .*blockcolor/, name);
    await mode('-c');
    await hears(alice, ['\x02<tester>\x02 bold'], name);
  });

  const spoiler = { formatted: { text: 'it was Bob', spans: [{ type: 'spoiler', start: 7, end: 10 }] } };
  const hidden = 'it was [spoiler: \x0301,01Bob\x03]';

  test('under +c a message goes again without its codes, in its place, and after -c the next has them', async () => {
    const { mode, send, arrive, counts } = channel();
    await mode('+c');
    await Promise.all([send(['one']), send([''], spoiler), send(['three'])]);
    await arrive(['one', 'it was [spoiler: Bob]', 'three']);
    await mode('-c');
    await send(['four']);
    await counts({ state: 'up', delivered: 4, refused: 0 });
    await send([''], spoiler);
    await arrive(['one', 'it was [spoiler: Bob]', 'three', 'four', hidden]);
  });

  test('a mute does not cost a spoiler its colours', async () => {
    const { hub, name, mode, send, arrive } = channel();
    await mode('+m');
    await send([''], spoiler);
    await isDown(hub, /moderated/, name);
    await mode('-m');
    await arrive([hidden]);
  });

  test('messages wait until the hub has been a member for as long as +d asks', async () => {
    const { alice, hub, name, mode, send, arrive } = channel();
    await mode('+d 2');
    alice.write(`KICK ${name} osgichat`);
    await isDown(hub, /kicked/, name);
    await send(numbered(5));
    await isDown(hub, /cannot speak: .*for 2 seconds/, name);
    await arrive(numbered(5));
  });

  test.each([
    ['+f 4:60', numbered(7)],
    ['+E 2:60', ['same', 'same', 'same', 'other']],
  ])('the line for which %s kicks the hub is sent again', async (set, texts) => {
    const { hub, name, mode, send, arrive, counts } = channel();
    await mode(set);
    await send(texts);
    await arrive(texts);
    await counts({ delivered: texts.length, refused: 0 });
    expect(hub.warnings().join('\n')).toContain(`${name}: kicked`);
  });

  test.each(['+T', '+b T:osgichat!*@*'])('notices go as text under %s, in their order', async (set) => {
    const { alice, name, mode, send, arrive } = channel();
    await mode(set);
    await Promise.all([send(['one', 'two'], { kind: 'notice' }), send(['three'])]);
    await arrive(['one', 'two', 'three']);
    expect(alice.messages.filter(({ target, command }) => target === name && command !== 'PRIVMSG')).toEqual(
      [],
    );
  });

  test.each([
    ['+g *heck*', 'heck', /banned phrase/],
    ['+G', 'darn', /banned phrase/],
    ['+B block:5:50', 'WHY IS EVERYBODY SHOUTING', /upper case/],
    ['+B kick:5:50', 'WHY IS EVERYBODY SHOUTING', /upper case/],
    ['+E ~1:60', 'before', /too similar/],
    ['+s', 'the casino that the server filters', /No adverts/],
  ])('under %s, "%s" is refused and those behind it go on', async (set, text, reason) => {
    const { mode, send, arrive, counts } = channel();
    await mode(set);
    await send(['first', 'before', text, 'after']);
    await arrive(['first', 'before', 'after']);
    await counts({ state: 'up', delivered: 3, refused: 1, lastRefusal: expect.stringMatching(reason) });
  });

  test('a hub that is forwarded leaves the other IRC channel, names it, and gets in later', async () => {
    const { alice, hub, name, mode, send, arrive } = channel();
    alice.write('JOIN #overflow');
    await mode('+lL 1 #overflow');
    alice.write(`KICK ${name} osgichat`);
    await isDown(hub, /forwards the hub to #overflow/, name);
    await alice.sees(/^:osgichat!\S+ PART :?#overflow/);
    await send(['waited']);
    await mode('-l');
    await arrive(['waited']);
  });

  test('the hub marks itself as a bot', async () => {
    const { alice } = channel();
    alice.write('WHOIS osgichat');
    expect(await alice.sees(' 335 ')).toContain('osgichat');
  });
});
