import { isOff } from '../source/table.js';
import type { Report } from './report.js';

/** Why the hub does without some keys of Matterbridge. */
const REASONS: readonly (readonly [keys: string, reason: string])[] = [
  ['WebhookURL WebhookBindAddress', 'The hub uses a token, and on Discord makes its own webhooks.'],
  ['Bind', "The server will see the machine's default address."],
  ['MessageLength MessageSplit MessageClipped MessageSplitMaxCount', 'The hub splits long messages to fit.'],
  ['MessageQueue Buffer', 'Messages wait in the journal.'],
  ['IgnoreFailureOnStart', 'The hub always starts, and keeps trying a network that is down.'],
  ['Debug DebugLevel LogFile', 'The hub has a log of its own, and --log-level.'],
  [
    'MediaDownloadPath MediaServerDownload MediaServerUpload UseInsecureURL',
    'The hub keeps files itself, and links to them once web.publicUrl is set.',
  ],
  ['MediaConvertTgs MediaConvertWebPToPNG', 'The hub converts no pictures.'],
  ['ShowUserTyping', 'The hub does not relay that somebody is typing.'],
  ['SyncTopic', 'The hub sets no topics.'],
  ['SpoofUsername', 'On Matrix, the name stands in the text.'],
  ['UseLocalAvatar', 'The hub does not lend the picture of a member with the same name.'],
  ['DisableWebPagePreview', 'Telegram will show previews of links.'],
  ['VerboseJoinPart', "The hub does not show people's hosts."],
];

/** Reports a key that nothing has read. One that is off or empty asked for nothing. */
export function reportUnread(subject: string, path: string, value: unknown, report: Report): void {
  if (isOff(value)) return;
  if (/tengo/i.test(path)) {
    const step =
      'The hub runs no Tengo script. If it hides or changes anything, write rules for that in moderation.cfg.';
    return report.toDo.add(subject, step);
  }
  const key = path.slice(path.lastIndexOf('.') + 1).toLowerCase();
  const [, reason] = REASONS.find(([keys]) => keys.toLowerCase().split(' ').includes(key)) ?? [];
  report.left.add(subject, reason ?? 'The hub has no such setting, or it has no effect here.');
}
