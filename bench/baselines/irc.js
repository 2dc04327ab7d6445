// The baseline: irc-framework alone, which stores nothing and confirms nothing.
import irc from 'irc-framework';

const clients = process.argv.slice(2).map((port) => {
  const client = new irc.Client();
  client.connect({ host: '127.0.0.1', port: Number(port), nick: 'osgichat' });
  client.on('registered', () => client.join('#osgichat'));
  return client;
});
for (const [index, client] of clients.entries()) {
  client.on('privmsg', ({ nick, message }) => clients[1 - index].say('#osgichat', `<${nick}> ${message}`));
}
