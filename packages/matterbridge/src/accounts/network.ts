import { type Carrier, type Channel, reaches } from './carrier.js';
import { joinedPatternOf } from './go-pattern.js';
import { carryNameFormat } from './name-format.js';
import { type Protocol, WORD } from './protocol.js';
import { PROTOCOLS } from './protocols.js';

const PICTURE = /^(?=.{1,300}$)https?:\/\/\S+$/;
const IGNORE_KEYS = { IgnoreNicks: 'ignoreNickPattern', IgnoreMessages: 'ignorePattern' };

/** Carries what the accounts of all chat networks have: name formats, ignore lists, joins and parts, and channels. */
export function carryNetwork(account: Carrier, protocol: Protocol, all: readonly Carrier[]): void {
  const { cfg } = account;
  protocol.login(account);

  if (account.rooms('outRooms').length > 0) {
    cfg.heading('How lines from elsewhere read here, and whether their joins and parts show.');
    carryNameFormat(account, protocol);
    cfg.set('showEvents', String(account.isOn('ShowJoinPart')));
    const change = (address: string): string => address.replaceAll('{NICK}', '{sender}');
    if (protocol.showsName) account.copy('IconURL', 'avatar', { change, valid: PICTURE });
  }

  cfg.heading('What Matterbridge did not relay.');
  cfg.set('reactions', 'false');
  cfg.set('quotes', 'false');
  if (protocol.disablesEdits && account.isOn('EditDisable')) cfg.set('edits', 'false');

  for (const [from, to] of Object.entries(IGNORE_KEYS)) {
    const pattern = joinedPatternOf(account, from);
    if (!pattern) continue;
    cfg.heading(`${from}, as one regular expression.`);
    cfg.set(to, pattern);
  }

  cfg.heading('Its channels. Each gateway is a room.');
  const channelsOf = (test: (each: Carrier) => unknown): Channel[] =>
    all.filter(test).flatMap((each) => each.channels);
  const sending = channelsOf((each) => !each.isOn('NoSendJoinPart') && protocol.hasEvents);
  const showing = channelsOf((each) => each.isOn('ShowJoinPart'));
  const quoting = channelsOf((each) => PROTOCOLS.get(each.protocol)?.quotes?.(each));
  for (const channel of account.channels) {
    const prefix = `channels.${channel.name}.`;
    for (const [key, value] of Object.entries(routingOf(channel))) cfg.set(prefix + key, value);
    if (sending.includes(channel) && showing.some((to) => reaches(channel, to)))
      cfg.set(`${prefix}events`, 'true');
    if (quoting.some((from) => reaches(from, channel))) cfg.set(`${prefix}quotes`, 'true');
    if (!channel.key) continue;
    const { channelKey } = protocol;
    const subject = `options.key of ${account.id} ${channel.name}`;
    if (channelKey === 'password' || (channelKey && WORD.test(channel.key)))
      cfg.set(prefix + channelKey, channel.key, { isSecret: true });
    else account.source.report.left.add(subject, 'This channel cannot have such a key.');
  }
}

/** The plainest keys that say where a channel's messages go, and where they come from. */
function routingOf({ inRooms, outRooms }: Channel): Record<string, string> {
  const [speaks = '', hears = ''] = [inRooms, outRooms].map((rooms) => [...rooms].sort().join(','));
  if (speaks && hears && speaks !== hears) return { inRooms: speaks, outRooms: hears };
  const rooms = speaks || hears;
  return {
    [rooms.includes(',') ? 'rooms' : 'room']: rooms,
    ...(speaks !== hears && { direction: speaks ? 'in' : 'out' }),
  };
}
