import type { Carrier } from './carrier.js';
import { HOST_AND_PORT, matching, type Protocol, WORD } from './protocol.js';

const SECRET = { isSecret: true, valid: /^.{1,300}$/ };
/** An IRC line that can be an item of a list. */
const COMMAND = /^(?!msg |.*\$\{)(?=.{1,300}$)[a-z]+( [^,]*)?$/i;
const MOST_COMMANDS = 20;

export const irc: Protocol = {
  pid: 'connector.irc',
  channelName: (written) => matching(written.toLowerCase(), /^[#&+][^\s,]{0,99}$/),
  channelRule: 'An IRC channel starts with #, and has no spaces or commas.',
  channelKey: 'key',
  hasEvents: true,
  markup: () => 'irc',
  login(account) {
    account.copy('Server', 'server', { isRequired: true, valid: HOST_AND_PORT });
    if (account.isOn('UseTLS')) {
      account.cfg.set('tls', 'true');
      account.copy('TLSClientCertificate', 'tlsCert');
      account.refuseSkippedVerification();
    }
    account.copy('Nick', 'nick', { valid: /^[a-z[-`{-}][\w[-`{-}-]{0,49}$/i });
    account.copy('UserName', 'username', { valid: WORD });
    account.copy('RealName', 'realname', { valid: /^.{1,300}$/ });
    account.copy('Password', 'password', SECRET);
    carryCommands(account, identify(account));
    // For Matterbridge, 0 stands for its default.
    if (Number(account.text('MessageDelay')) !== 0)
      account.copy('MessageDelay', 'floodDelay', { valid: /^[1-5]?\d{1,4}$/ });
    if (Number(account.text('RejoinDelay')) !== 0)
      account.copy('RejoinDelay', 'rejoinSeconds', { valid: /^[12]?\d{1,3}$/ });
    carryCharset(account);
    if (account.isOn('ColorNicks')) account.cfg.set('colorNames', 'true');
    if (account.isOn('StripMarkdown')) account.cfg.set('formatting', 'false');
  },
};

/** Carries the login with the network's services. Returns the command for a service that is not NickServ. */
function identify(account: Carrier): string[] {
  if (account.isOn('UseSASL')) {
    // With SASL, NickServNick is the account. Without, it is the service.
    account.copy('NickServNick', 'account', { valid: WORD });
    account.copy('NickServPassword', 'saslPassword', { ...SECRET, isRequired: true });
    return [];
  }
  const service = account.text('NickServNick');
  if (!service) return [];
  const password = account.text('NickServPassword');
  if (!password) account.suggest('NickServPassword', 'nickservPassword', 'the hub does not identify');
  else if (/^nickserv(@|$)/i.test(service)) account.copy('NickServPassword', 'nickservPassword', SECRET);
  else {
    const words = /^Q@/i.test(service) ? `AUTH ${account.text('NickServUsername')}` : 'IDENTIFY';
    const start = `PRIVMSG ${service} :${words} `;
    if (COMMAND.test(start + password))
      return [start + (account.referenceTo('NickServPassword') ?? password)];
    const reason = 'A login by command cannot hold a comma or ${. Use saslPassword.';
    account.note('left', 'NickServPassword', reason);
  }
  return [];
}

function carryCommands(account: Carrier, login: readonly string[]): void {
  const commands = [...login];
  for (const [index, written] of account.list('RunCommands').entries()) {
    const command = written.trim().replaceAll('{BOTNICK}', '{nick}');
    if (COMMAND.test(command) && commands.length < MOST_COMMANDS) commands.push(command);
    else {
      const reason = `The hub takes up to ${MOST_COMMANDS} plain IRC lines, without a comma or \${.`;
      account.note('left', `RunCommands (number ${index + 1})`, reason);
    }
  }
  if (commands.length > 0)
    account.cfg.set('commands', commands.join(','), { isSecret: true, isTemplate: true });
}

function carryCharset(account: Carrier): void {
  try {
    const { encoding } = new TextDecoder(account.text('Charset') || 'utf-8');
    if (encoding === 'utf-8') return;
    if (encoding.startsWith('utf-16')) throw new RangeError(encoding);
    account.cfg.set('fallbackEncoding', encoding);
    account.note('left', 'Charset', 'The hub reads this encoding, but writes UTF-8.');
  } catch {
    account.note('left', 'Charset', 'The hub does not know this encoding.');
  }
}
