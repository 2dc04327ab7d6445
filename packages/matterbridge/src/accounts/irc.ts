import { reference } from '../output/cfg.js';
import type { Carrier } from './carrier.js';
import { HOST_AND_PORT, matching, type Protocol, refuseSkippedVerification } from './protocol.js';

const WORD = /^(?!:)[^\s,]{1,100}$/;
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
  login(carrier) {
    const { account, cfg } = carrier;
    carrier.copy('Server', 'server', { isRequired: true, valid: HOST_AND_PORT });
    if (account.isOn('UseTLS')) {
      cfg.set('tls', 'true');
      carrier.copy('TLSClientCertificate', 'tlsCert');
      refuseSkippedVerification(carrier);
    }
    carrier.copy('Nick', 'nick', { valid: /^[a-z[-`{-}][\w[-`{-}-]{0,49}$/i });
    carrier.copy('UserName', 'username', { valid: WORD });
    carrier.copy('RealName', 'realname', { valid: /^.{1,300}$/ });
    carrier.copy('Password', 'password', SECRET);
    carryCommands(carrier, identify(carrier));
    // For Matterbridge, 0 stands for its default.
    if (Number(account.text('MessageDelay')) !== 0)
      carrier.copy('MessageDelay', 'floodDelay', { valid: /^[1-5]?\d{1,4}$/ });
    if (Number(account.text('RejoinDelay')) !== 0)
      carrier.copy('RejoinDelay', 'rejoinSeconds', { valid: /^[12]?\d{1,3}$/ });
    carryCharset(carrier);
    if (account.isOn('ColorNicks')) cfg.set('colorNames', 'true');
    if (account.isOn('StripMarkdown')) cfg.set('formatting', 'false');
  },
};

/** Carries the login with the network's services. Returns the command for a service that is not NickServ. */
function identify(carrier: Carrier): string[] {
  const { account } = carrier;
  if (account.isOn('UseSASL')) {
    // With SASL, NickServNick is the account. Without, it is the service.
    carrier.copy('NickServNick', 'account', { valid: WORD });
    carrier.copy('NickServPassword', 'saslPassword', { ...SECRET, isRequired: true });
    return [];
  }
  const service = account.text('NickServNick');
  if (!service) return [];
  const password = account.value('NickServPassword');
  if (!password) carrier.suggest('NickServPassword', 'nickservPassword', 'the hub does not identify');
  else if (/^nickserv(@|$)/i.test(service)) carrier.copy('NickServPassword', 'nickservPassword', SECRET);
  else {
    const words = /^Q@/i.test(service) ? `AUTH ${account.text('NickServUsername')}` : 'IDENTIFY';
    const start = `PRIVMSG ${service} :${words} `;
    if (COMMAND.test(start + password.text)) {
      carrier.needs(password);
      return [start + (password.variable ? reference(password.variable) : password.text)];
    }
    carrier.left('NickServPassword', `A login by command cannot hold a comma or \${. Use saslPassword.`);
  }
  return [];
}

function carryCommands(carrier: Carrier, login: readonly string[]): void {
  const commands = [...login];
  for (const [index, written] of carrier.account.list('RunCommands').entries()) {
    const command = written.trim().replaceAll('{BOTNICK}', '{nick}');
    if (COMMAND.test(command) && commands.length < MOST_COMMANDS) commands.push(command);
    else {
      const reason = `The hub takes up to ${MOST_COMMANDS} plain IRC lines, without a comma or \${.`;
      carrier.left(`RunCommands (number ${index + 1})`, reason);
    }
  }
  if (commands.length > 0) carrier.cfg.set('commands', { template: commands.join(',') }, { isSecret: true });
}

function carryCharset(carrier: Carrier): void {
  try {
    const { encoding } = new TextDecoder(carrier.account.text('Charset') || 'utf-8');
    if (encoding === 'utf-8') return;
    if (encoding.startsWith('utf-16')) throw new RangeError(encoding);
    carrier.cfg.set('fallbackEncoding', encoding);
    carrier.left('Charset', 'The hub reads this encoding, but writes UTF-8.');
  } catch {
    carrier.left('Charset', 'The hub does not know this encoding.');
  }
}
