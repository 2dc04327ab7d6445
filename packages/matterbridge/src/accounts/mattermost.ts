import type { Carrier } from './carrier.js';
import { matching, type Protocol, refuseSkippedVerification, TOKEN } from './protocol.js';

const ADDRESS = /^https?:\/\/[^\s@?#]+$/;

export const mattermost: Protocol = {
  pid: 'mattermost',
  channelName: (written) => matching(written.toLowerCase().replace(/^id:/, ''), /^[\w-]{1,64}$/),
  channelRule: 'A Mattermost channel is the name in its address, such as town-square, or ID:ITS-ID.',
  hasEvents: true,
  disablesEdits: true,
  showsName: true,
  markup: () => 'markdown',
  hidesName: (account) => !account.isOn('PrefixMessagesWithNick') && !account.uses('WebhookURL'),
  login(carrier) {
    const { account, cfg } = carrier;
    const scheme = account.isOn('NoTLS') ? 'http' : 'https';
    // The rest of a webhook's address is its secret.
    const [, hooked] = /^(https?:\/\/[^\s@?#]+?)\/hooks\//.exec(account.text('WebhookURL')) ?? [];
    if (hooked && !account.uses('Server')) cfg.set('server', hooked);
    else {
      const change = (server: string): string =>
        /^\w+:\/\/|^[${]/.test(server) ? server : `${scheme}://${server}`;
      carrier.copy('Server', 'server', { isRequired: true, valid: ADDRESS, change });
    }
    carrier.copy('Team', 'team', { isRequired: true, valid: /^[\w-]{1,64}$/ });
    carryToken(carrier);
    if (scheme === 'https') refuseSkippedVerification(carrier);
    cfg.set('names', account.isOn('UseUserName') ? 'handle' : 'nickname');
  },
};

function carryToken(carrier: Carrier): void {
  const { account } = carrier;
  const otherWays = ['Login', 'Password', 'WebhookURL', 'WebhookBindAddress'].filter((key) =>
    account.uses(key),
  );
  if (!account.uses('Token') && account.text('Password').startsWith('token=')) {
    carrier.copy('Password', 'token', { ...TOKEN, change: (password) => password.slice('token='.length) });
  } else if (!carrier.copy('Token', 'token', TOKEN) && otherWays.length > 0) {
    carrier.needsLogin(
      'The hub takes no password or webhook, only a token. Create a bot under Integrations > Bot Accounts, and add it to the team and the channels. It then hears each channel that is not "out".',
    );
  }
}
