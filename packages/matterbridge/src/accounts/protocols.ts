import { irc } from './irc.js';
import { mattermost } from './mattermost.js';
import { HOST_AND_PORT, matching, type Protocol, TOKEN, webAddress } from './protocol.js';

const XMPP_ADDRESS = /^[^\s"&'/:<>@]+@[^\s"&'/<>@]+$/;

const xmpp: Protocol = {
  pid: 'xmpp',
  channelName: (written, account) =>
    matching(`${written}@${account.text('Muc')}`.toLowerCase(), XMPP_ADDRESS),
  channelRule:
    "An XMPP channel is a room's name without its domain, and the account needs that domain as Muc.",
  channelKey: 'password',
  login(account) {
    if (account.isOn('Anonymous'))
      account.needsLogin('The hub cannot log in anonymously. Create an account on the XMPP server for it.');
    account.copy('Jid', 'jid', {
      isRequired: true,
      valid: XMPP_ADDRESS,
      change: (jid) => jid.replace(/\/.*/, ''),
    });
    account.copy('Password', 'password', { isSecret: true, isRequired: true });
    account.copy('Server', 'server', { valid: HOST_AND_PORT });
    account.copy('Nick', 'nick', { valid: /^\P{C}{1,100}$/u });
    if (['NoTLS', 'NoStartTLS'].some((key) => account.isOn(key))) account.cfg.set('tls', 'false');
    else account.refuseSkippedVerification();
  },
};

const matrix: Protocol = {
  pid: 'matrix',
  channelName: (written) => matching(written, /^(#[^:]+:\S+|!\S+)$/),
  channelRule: 'A Matrix channel is an alias such as #lobby:example.org, or a room id.',
  markup: () => 'html',
  nameSurplus: (account) => (account.isOn('NoHomeServerSuffix') ? '^@|:.*' : undefined),
  quotes: (account) => account.isOn('KeepQuotedReply'),
  login(account) {
    account.copy('Server', 'server', webAddress('https'));
    if (account.isOn('UseUserName')) account.cfg.set('names', 'handle');
    if (account.isOn('HTMLDisable')) account.cfg.set('formatting', 'false');
    // The token tells the hub whose it is, so MxID is only a sign of this way to log in.
    const hasId = account.text('MxID') !== '';
    if (!account.text('Login') || (hasId && account.text('Token'))) {
      account.copy('Token', 'token', TOKEN);
      return;
    }
    account.copy('Login', 'user');
    account.copy('Password', 'password', { isSecret: true, isRequired: true });
  },
};

const discord: Protocol = {
  pid: 'discord',
  channelName: (written) => matching(written.toLowerCase().replace(/^(#|id:)/, ''), /^.{1,210}$/),
  channelRule: 'A Discord channel is a name, CATEGORY/NAME or ID:NUMBER.',
  hasEvents: true,
  disablesEdits: true,
  showsName: true,
  markup: () => 'markdown',
  login(account) {
    account.copy('Token', 'token', { ...TOKEN, valid: /^(Bot )?[!-~]+$/ });
    account.copy('Server', 'guild', { change: (server) => server.replace(/^ID:/, '') });
    account.cfg.set('names', account.isOn('UseUserName') ? 'handle' : 'nickname');
    account.cfg.set('embeds', String(account.isOn('ShowEmbeds')));
    const allowed = account.list('AllowMention');
    if (account.has('AllowMention') && !allowed.includes('users')) account.cfg.set('mentions', 'false');
  },
};

const telegram: Protocol = {
  pid: 'telegram',
  channelName: (written) => matching(written.replace(/\/1$/, ''), /^-?[1-9]\d{0,15}(\/[1-9]\d{0,9})?$/),
  channelRule: 'A Telegram channel is a chat id such as -1001234567890, or CHAT/TOPIC.',
  hasEvents: true,
  disablesEdits: true,
  markup(account) {
    const format = account.text('MessageFormat');
    if (format === '') return undefined;
    return /^html/i.test(format) ? 'html' : 'markdown';
  },
  quotes: (account) =>
    !account.isOn('QuoteDisable') && /^$|\{QUOTEMESSAGE\}/.test(account.text('QuoteFormat')),
  login(account) {
    account.copy('Token', 'token', { ...TOKEN, valid: /^\d+:[\w-]+$/ });
    const short = account.isOn('UseFirstName') ? 'nickname' : 'handle';
    account.cfg.set('names', account.isOn('UseFullName') ? 'display' : short);
  },
};

const slack: Protocol = {
  pid: 'slack',
  channelName: (written) =>
    matching(
      /^ID:/i.test(written) ? written.slice(3).toUpperCase() : written.replace(/^#/, '').toLowerCase(),
      /^[^\s#/:]{1,80}$/,
    ),
  channelRule: 'A Slack channel is a name or ID:C0123456789.',
  hasEvents: true,
  disablesEdits: true,
  showsName: true,
  markup: () => 'markdown',
  login(account) {
    account.copy('Token', 'token', { ...TOKEN, valid: /^xoxb-[!-~]+$/ });
    account.cfg.set('names', account.isOn('UseFullName') ? 'full' : 'nickname');
    if (account.copy('AppToken', 'appToken', { ...TOKEN, isRequired: false })) return;
    const hasOnlyWebhook = !account.uses('Token') && account.uses('WebhookURL');
    if (!hasOnlyWebhook && account.rooms('inRooms').length === 0) return;
    account.needsLogin(
      `The hub hears Slack only through an app with Socket Mode. Make one as the README of @chat/slack shows, and set token and appToken in ${account.cfg.pid}.cfg.`,
    );
  },
};

/** The chat protocols that the hub has, by Matterbridge's name for them. */
export const PROTOCOLS = new Map(Object.entries({ irc, xmpp, matrix, discord, telegram, slack, mattermost }));
