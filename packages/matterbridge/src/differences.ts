import { type Carrier, reaches } from './accounts/carrier.js';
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
const OWN_QUOTES =
  'A quotation shows only where a reply cannot, as (re alice: "first words"). quotes=false there leaves it out.';
const ALL_QUOTED = "The channels that get its quotations, by quotes=true, quote other networks' replies too.";
const RELAYMSG = 'RELAYMSG is used wherever the server allows it, with the nick NAME/NETWORK.';

/** What Matterbridge withheld. */
const MORE: readonly Difference[] = [
  { to: NOT_IRC, facing: NOT_IRC, unless: 'PreserveThreading', text: 'A reply shows what it answers.' },
  { from: 'telegram', unless: 'QuoteDisable', text: ALL_QUOTED },
  { from: 'irc', facing: NOT_IRC, text: 'Notices reach all networks, not IRC alone.' },
  { from: 'matrix', if: 'KeepQuotedReply', text: ALL_QUOTED },
  { from: 'matrix', text: 'Stickers, polls, calls and audio files are relayed.' },
  { from: 'discord', text: 'Public threads, forwards, polls and stickers are relayed.' },
  { from: 'discord', if: 'ShowEmbeds', text: "Embeds show their fields too. A link's preview is left out." },
  { from: 'telegram', text: 'Polls, places and contacts, with their phone numbers, are relayed.' },
  {
    from: 'telegram',
    text: 'A forward names an author who hides their account, and a reply can quote another chat.',
  },
  {
    from: 'telegram',
    if: 'UseFullName',
    text: 'Without a last name, the first shows in place of the handle.',
  },
  { from: 'slack', if: 'UseFullName', text: 'Mentions show full names too.' },
  {
    from: 'mattermost',
    text: "What a person writes with the hub's account is relayed. To leave it out, use ignoreNicks.",
  },
  {
    from: 'mattermost',
    if: 'WebhookBindAddress',
    text: "All posts are relayed, whatever the webhook's trigger words were.",
  },
  { from: 'slack mattermost', text: "A bot's cards are relayed also where its post has a text." },
  {
    from: 'telegram matrix slack mattermost',
    if: 'MediaDownloadBlackList',
    text: 'Files are relayed whatever their name. A rule with drop=true in moderation.cfg can match it.',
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
  {
    to: 'api',
    text: 'An API client can read the history of its rooms, and gets the words that a reply quotes.',
  },
];

/** What reads otherwise, or is no longer relayed. */
const OTHER: readonly Difference[] = [
  {
    from: 'discord telegram slack mattermost',
    if: 'EditSuffix',
    text: 'It is not added. An edit changes the post, or is a new line with "(edit)" in front. edits=false relays none.',
  },
  { from: 'telegram', if: 'QuoteFormat', text: OWN_QUOTES },
  { from: 'telegram', if: 'QuoteLengthLimit', text: OWN_QUOTES },
  { from: 'telegram', text: 'A sticker arrives as words.' },
  {
    from: 'discord',
    if: 'UseDiscriminator',
    text: 'Names have no #number. A pattern for NAME#1234 now matches each NAME.',
  },
  { from: 'matrix', if: 'KeepQuotedReply', text: OWN_QUOTES },
  {
    from: 'matrix discord telegram slack mattermost',
    if: 'IgnoreNicks',
    text: "A person's display name and handle are tested too.",
  },
  {
    from: ALL,
    if: 'IgnoreMessages',
    text: "Patterns see no markup or addresses of files, and the hub's own words for forwards, joins and parts.",
  },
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
    to: 'irc',
    text: '!users is !who, with who=true. Bots obey a line that begins with ! only with allowCommands=true.',
  },
  { to: 'irc', if: 'UseRelayMsg', text: RELAYMSG },
  { to: 'irc', unless: 'UseRelayMsg', text: RELAYMSG },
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
export function reportDifferences(accounts: readonly Carrier[], report: Report): void {
  report.more.add(
    'Everywhere',
    'Messages are kept on disk for 90 days, and what an outage held up is relayed after it.',
  );
  report.differs.add(
    'Everywhere',
    'Formatting is translated, long texts are split, a /me has a * in front, "name:" notifies that person, and :smile: is an emoji only from networks that have such codes.',
  );
  for (const account of accounts) {
    const subjectOf = (row: Difference): string => account.id + (row.if ? `.${row.if}` : '');
    for (const row of MORE) if (meets(account, row, accounts)) report.more.add(subjectOf(row), row.text);
    for (const row of OTHER) if (meets(account, row, accounts)) report.differs.add(subjectOf(row), row.text);
  }
}

function meets(account: Carrier, row: Difference, all: readonly Carrier[]): boolean {
  if (!(row.from ?? row.to)?.split(' ').includes(account.protocol)) return false;
  if ((row.if && !account.uses(row.if)) || (row.unless && account.uses(row.unless))) return false;
  return all
    .filter((other) => (row.facing ?? ALL).split(' ').includes(other.protocol))
    .flatMap((other) => other.channels)
    .some((theirs) =>
      account.channels.some((own) => (row.from ? reaches(own, theirs) : reaches(theirs, own))),
    );
}
