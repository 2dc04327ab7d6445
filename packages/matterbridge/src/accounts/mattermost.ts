import type { Carrier } from './carrier.js';
import { matching, type Protocol, TOKEN, webAddress } from './protocol.js';

export const mattermost: Protocol = {
  pid: 'mattermost',
  channelName: (written) => matching(written.toLowerCase().replace(/^id:/, ''), /^[\w-]{1,64}$/),
  channelRule: 'A Mattermost channel is the name in its address, such as town-square, or ID:ITS-ID.',
  hasEvents: true,
  disablesEdits: true,
  showsName: true,
  markup: () => 'markdown',
  hidesName: (account) => !account.isOn('PrefixMessagesWithNick') && !account.uses('WebhookURL'),
  login(account) {
    const scheme = account.isOn('NoTLS') ? 'http' : 'https';
    // The rest of a webhook's address is its secret.
    const [, hooked] = /^(https?:\/\/[^\s@?#]+?)\/hooks\//.exec(account.text('WebhookURL')) ?? [];
    if (hooked && !account.uses('Server')) account.cfg.set('server', hooked);
    else account.copy('Server', 'server', webAddress(scheme));
    account.copy('Team', 'team', { isRequired: true, valid: /^[\w-]{1,64}$/ });
    carryToken(account);
    if (scheme === 'https') account.refuseSkippedVerification();
    account.cfg.set('names', account.isOn('UseUserName') ? 'handle' : 'nickname');
  },
};

function carryToken(account: Carrier): void {
  const otherWays = ['Login', 'Password', 'WebhookURL', 'WebhookBindAddress'].filter((key) =>
    account.uses(key),
  );
  if (!account.uses('Token') && account.text('Password').startsWith('token=')) {
    account.copy('Password', 'token', { ...TOKEN, change: (password) => password.slice('token='.length) });
  } else if (!account.copy('Token', 'token', TOKEN) && otherWays.length > 0) {
    account.needsLogin(
      'The hub takes no password or webhook, only a token. Create a bot under Integrations > Bot Accounts, and add it to the team and the channels. It then hears each channel that is not "out".',
    );
  }
}
