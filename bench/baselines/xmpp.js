// The baseline: @xmpp/client alone, which writes each line of its input straight to a room and stores nothing.
// Like the hub, it gives each message an id and has it confirmed by the room's reflection.
import { randomBytes } from 'node:crypto';
import { createInterface } from 'node:readline';
import { client, xml } from '@xmpp/client';

const [port, password, room] = process.argv.slice(2);
// The library's base64 takes each character for one byte.
const login = { username: 'hub2', password: Buffer.from(password).toString('latin1') };
const xmpp = client({
  service: `xmpp://127.0.0.1:${port}`,
  domain: 'localhost',
  timeout: 30_000,
  credentials: (authenticate) => authenticate(login, 'PLAIN'),
});
// Without stream management, as the hub: its acknowledgements would slow the baseline down.
xmpp.prependListener('element', (element) => element.is('features') && element.remove('sm'));
const unconfirmed = [];
xmpp.on('stanza', (stanza) => {
  if (stanza.is('presence')) console.log('ready');
  if (!stanza.getChild('body')) return;
  if (stanza.attrs.id !== unconfirmed.shift()) throw new Error(`Not the reflection that is due: ${stanza}`);
});
await xmpp.start();
xmpp.socket.setNoDelay(true);
await xmpp.send(xml('presence', { to: `${room}/bare` }, xml('x', 'http://jabber.org/protocol/muc')));

createInterface(process.stdin).on('line', (line) => {
  const id = randomBytes(12).toString('hex');
  unconfirmed.push(id);
  const origin = xml('origin-id', { xmlns: 'urn:xmpp:sid:0', id });
  void xmpp.send(
    xml('message', { to: room, type: 'groupchat', id }, xml('body', {}, `<alice> ${line}`), origin),
  );
});
