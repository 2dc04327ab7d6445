import type { Carrier } from './carrier.js';
import { joinedPatternOf } from './go-pattern.js';
import { carryNameFormat } from './name-format.js';
import type { Channel, Protocol } from './protocol.js';

const PICTURE = /^(?=.{1,300}$)https?:\/\/\S+$/;
const IGNORE_KEYS = { IgnoreNicks: 'ignoreNickPattern', IgnoreMessages: 'ignorePattern' };

/** Carries what the accounts of all chat networks have: name formats, ignore lists, joins and parts, and channels. */
export function carryNetwork(
  carrier: Carrier,
  protocol: Protocol,
  channels: readonly Channel[],
  switches: ReadonlyMap<Channel, readonly string[]>,
): void {
  const { account, cfg } = carrier;
  protocol.login(carrier, channels);

  if (channels.some(({ outRooms }) => outRooms.size > 0)) {
    cfg.heading('How lines from elsewhere read here, and whether their joins and parts show.');
    carryNameFormat(carrier, protocol);
    cfg.set('showEvents', String(account.isOn('ShowJoinPart')));
    const change = (address: string): string => address.replaceAll('{NICK}', '{sender}');
    if (protocol.showsName) carrier.copy('IconURL', 'avatar', { change, valid: PICTURE });
  }

  cfg.heading('What Matterbridge did not relay.');
  cfg.set('reactions', 'false');
  cfg.set('quotes', 'false');
  if (protocol.disablesEdits && account.isOn('EditDisable')) cfg.set('edits', 'false');

  for (const [from, to] of Object.entries(IGNORE_KEYS)) {
    const pattern = joinedPatternOf(carrier, from);
    if (pattern) cfg.heading(`${from}, as one regular expression.`);
    cfg.set(to, pattern);
  }

  cfg.heading('Its channels. Each gateway is a room.');
  for (const channel of channels) {
    const prefix = `channels.${channel.name}.`;
    for (const [key, value] of Object.entries(routingOf(channel))) cfg.set(prefix + key, value);
    for (const key of switches.get(channel) ?? []) cfg.set(prefix + key, 'true');
    if (!channel.key) continue;
    if (
      protocol.channelKey === 'password' ||
      (protocol.channelKey && /^(?!:)[^\s,]{1,100}$/.test(channel.key))
    ) {
      cfg.set(prefix + protocol.channelKey, channel.key, { isSecret: true });
    } else
      carrier.report.left(
        `options.key of ${account.id} ${channel.name}`,
        'This channel cannot have such a key.',
      );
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
