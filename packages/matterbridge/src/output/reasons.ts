import { textOf } from '../source/table.js';

/** Why the hub does without some keys of Matterbridge. */
const REASONS: readonly (readonly [keys: string, reason: string])[] = [
  [
    'PreserveThreading QuoteDisable QuoteFormat QuoteLengthLimit',
    'The hub always relays replies, in a form of its own.',
  ],
  ['EditDisable EditSuffix', 'The hub always relays edits, and marks them where a network has none.'],
  ['AutoWebhooks WebhookURL', 'The hub posts with the token, and on Discord makes its own webhooks.'],
  ['WebhookBindAddress', 'The hub hears Slack only through an app with Socket Mode.'],
  ['Anonymous', 'The hub needs an account on the XMPP server, with a jid and a password.'],
  ['PrefixMessagesWithNick', 'The hub always shows the name as its format says.'],
  ['MessageLength MessageSplit MessageClipped MessageSplitMaxCount', 'The hub splits long messages to fit.'],
  ['MessageQueue Buffer', 'Messages wait in the journal.'],
  ['IgnoreFailureOnStart', 'The hub always starts, and keeps trying a network that is down.'],
  ['Debug DebugLevel LogFile', 'The hub has a log of its own, and --log-level.'],
  ['MediaDownloadSize', 'The limit for a file is files.maxFileMegabytes.'],
  [
    'MediaDownloadPath MediaServerDownload MediaServerUpload UseInsecureURL',
    'The hub keeps files itself, and links to them once web.publicUrl is set.',
  ],
  [
    'ReplaceMessages ReplaceNicks ExtractNicks StripNick StripMarkdown',
    'They are not translated. The rules and names of moderation.cfg can do the same.',
  ],
  [
    'UseUserName UseDiscriminator UseFirstName UseFullName',
    'The hub shows display names, or handles with names=handle.',
  ],
  ['ColorNicks', 'The hub does not colour names.'],
  ['MessageFormat', "The hub writes each network's own formatting."],
  ['IconURL', "The hub shows the sender's own picture, or none."],
  ['ShowTopicChange', 'Changes of topic go with joins and parts.'],
];

/** Why a key that nothing has read is not carried. */
export function reasonFor(path: string, value: unknown): string {
  if (/tengo/i.test(path)) return 'The hub does not run Tengo scripts.';
  const key = path.slice(path.lastIndexOf('.') + 1).toLowerCase();
  const [, reason] = REASONS.find(([keys]) => keys.toLowerCase().split(' ').includes(key)) ?? [];
  if (reason) return reason;
  const isOff = /^(false)?$/i.test(textOf(value) ?? 'a list');
  return isOff ? 'It is off or empty.' : 'The hub has no such setting, or it has no effect here.';
}
