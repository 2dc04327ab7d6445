import { type Member, reaches } from './accounts/members.js';
import type { Report } from './output/report.js';

/** Something that the hub does otherwise than Matterbridge 1.26, and that no setting makes the same. */
interface Difference {
  /** It concerns accounts of these protocols whose talk reaches others, or those of `to` that get others' talk. */
  readonly from?: string;
  readonly to?: string;
  /** Only for an account that sets this key, or does not set that one. */
  readonly if?: string;
  readonly unless?: string;
  /** Only if the other side is of one of these protocols. */
  readonly facing?: string;
  readonly text: string;
}

const NOT_IRC = 'xmpp matrix discord telegram slack mattermost api';
const ALL = `irc ${NOT_IRC}`;
const QUOTES = 'A reply shows as one, or begins with a quotation: (re alice: "first words").';
const OWN_QUOTES = 'A quotation shows only where a reply cannot, and has the form (re alice: "first words").';

const EVERYWHERE = {
  more: ['Messages are kept on disk for 90 days, and what an outage held up is relayed after it.'],
  other: [
    'Formatting is translated, long texts are split, a /me has a * in front, "name:" notifies that person, and :smile: is an emoji only from networks that have such codes.',
  ],
};

/** What Matterbridge withheld. */
const MORE: readonly Difference[] = [
  { to: ALL, facing: NOT_IRC, unless: 'PreserveThreading', text: QUOTES },
  { to: 'irc api', facing: NOT_IRC, text: QUOTES },
  { from: 'irc', facing: NOT_IRC, text: 'Notices reach all networks, not IRC alone.' },
  { from: 'matrix', text: 'Stickers, polls, calls and audio files are relayed.' },
  { from: 'discord', text: 'Public threads, forwards, polls and stickers are relayed.' },
  {
    from: 'discord',
    unless: 'ShowEmbeds',
    text: "Bots' embeds are relayed. To leave a bot out, use ignoreNicks.",
  },
  {
    from: 'discord',
    unless: 'UseUserName',
    text: 'Without a server nickname, the display name shows. names=handle shows usernames.',
  },
  { from: 'discord', if: 'UseUserName', text: 'A mention shows the nickname or the display name.' },
  { from: 'telegram', text: 'Polls, places and contacts, with their phone numbers, are relayed.' },
  { from: 'telegram', unless: 'UseFullName', text: "A forward shows its author's full name." },
  {
    from: 'slack',
    unless: 'UseFullName',
    text: 'Without a display name, the full name shows. names=handle shows usernames.',
  },
  { from: 'slack mattermost', text: "A bot's cards are relayed also where its post has a text." },
  { from: 'telegram', if: 'QuoteDisable', text: 'Replies quote all the same.' },
  {
    from: 'telegram matrix slack mattermost',
    if: 'MediaDownloadBlackList',
    text: 'Files are relayed whatever their name.',
  },
  {
    from: 'telegram matrix slack mattermost',
    unless: 'MediaDownloadSize',
    text: 'Files of up to 25 MiB are relayed, not 1 MB. files.maxFileMegabytes sets that.',
  },
  {
    to: ALL,
    if: 'ShowJoinPart',
    text: 'Changes of name and topic, and pins, show along with joins and parts.',
  },
  { to: 'api', text: 'An API client can read the history of its rooms.' },
];

/** What reads otherwise, or is no longer relayed. */
const OTHER: readonly Difference[] = [
  {
    from: 'discord telegram slack mattermost',
    if: 'EditSuffix',
    text: 'It is not added. An edit has the network\'s own mark, or "(edit)" in front.',
  },
  { from: 'telegram', if: 'QuoteFormat', text: OWN_QUOTES },
  { from: 'telegram', if: 'QuoteLengthLimit', text: OWN_QUOTES },
  { from: 'telegram', text: 'A sticker arrives as words.' },
  { from: 'telegram', unless: 'UseFullName', text: 'A first name or a title is cut to its first word.' },
  { from: 'discord', if: 'ShowEmbeds', text: "Bots' embeds are relayed, but no previews of links." },
  {
    from: 'discord',
    if: 'UseDiscriminator',
    text: 'Names have no #number, so a pattern that asks for one matches nobody.',
  },
  { from: 'slack', if: 'UseFullName', text: 'The full name shows only for those without a display name.' },
  { from: 'matrix', if: 'KeepQuotedReply', text: OWN_QUOTES },
  {
    from: 'matrix discord telegram slack mattermost',
    if: 'IgnoreNicks',
    text: "Both a person's name and their handle are tested.",
  },
  { from: NOT_IRC, if: 'IgnoreMessages', text: 'Patterns see the text without its markup.' },
  {
    from: ALL,
    if: 'ReplaceMessages',
    text: 'Patterns see the text without its markup, and also rewrite quotations, links and the names of files.',
  },
  { to: ALL, if: 'ShowJoinPart', text: 'They read "-- alice: joined".' },
  {
    to: ALL,
    if: 'ShowJoinPart',
    facing: 'discord',
    text: 'Discord tells only of the joins that it announces in the channel.',
  },
  {
    to: ALL,
    if: 'ShowTopicChange',
    facing: 'xmpp slack',
    text: 'Topics show only along with joins and parts: set events there, and showEvents here.',
  },
  { from: 'mattermost', text: 'Of its own notices only a new header passes, along with joins and parts.' },
  {
    from: 'mattermost',
    unless: 'UseUserName',
    text: 'Usernames show in place of nicknames. With names=display, people are named as on the server.',
  },
  {
    to: 'irc',
    text: '!users is !who, with who=true. Bots obey a line that begins with ! only with allowCommands=true.',
  },
  {
    to: 'irc',
    if: 'UseRelayMsg',
    text: 'RELAYMSG is used wherever the server allows it, with the nick NAME/NETWORK.',
  },
  {
    to: 'irc',
    facing: 'matrix slack mattermost',
    text: 'Files are named, and not linked, until web.publicUrl is set.',
  },
  { to: 'telegram', text: "The sender's name is bold." },
  {
    to: 'discord',
    unless: 'AutoWebhooks',
    text: "If the bot may manage webhooks, posts show under each sender's name.",
  },
  {
    to: 'slack mattermost',
    if: 'PrefixMessagesWithNick',
    text: 'The name shows as the author where that is allowed, and otherwise in the text.',
  },
  { to: 'discord slack mattermost', text: 'Relayed text never notifies a whole channel or a role.' },
  { to: 'api', text: 'An API client gets plain text, and the room as channel.' },
  { to: 'api', if: 'IconURL', text: 'An API client gets no picture for a sender who has none.' },
];

/** Reports each difference that these accounts will meet. */
export function reportDifferences(members: readonly Member[], report: Report): void {
  for (const text of EVERYWHERE.more) report.more('Everywhere', text);
  for (const text of EVERYWHERE.other) report.differs('Everywhere', text);
  for (const member of members) {
    const subjectOf = (row: Difference): string => member.account.id + (row.if ? `.${row.if}` : '');
    for (const row of MORE) if (meets(member, row, members)) report.more(subjectOf(row), row.text);
    for (const row of OTHER) if (meets(member, row, members)) report.differs(subjectOf(row), row.text);
  }
}

function meets({ account, channels }: Member, row: Difference, members: readonly Member[]): boolean {
  if (!(row.from ?? row.to)?.split(' ').includes(account.protocol)) return false;
  if ((row.if && !account.uses(row.if)) || (row.unless && account.uses(row.unless))) return false;
  return members
    .filter((other) => (row.facing ?? ALL).split(' ').includes(other.account.protocol))
    .flatMap((other) => other.channels)
    .some((theirs) => channels.some((own) => (row.from ? reaches(own, theirs) : reaches(theirs, own))));
}
