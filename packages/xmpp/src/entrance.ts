import { after, failureBy, type Meanings, unless } from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import type { Room } from './room.js';
import { ANSWER_MS, codesIn, errorIn, featuresIn, NS } from './stanzas.js';

/** The refusals that last until somebody lets the hub in. A mere kick does not, as anybody may join again. */
export const SHUT_OUT = /^join (forbidden|registration-required|not-authorized)$/;

const advise = (advice: string) => (said: string) => new Error(`cannot join (${said}); ${advice}`);
const REFUSALS: Meanings = [
  [/not-authorized/, advise('set its password under channels')],
  [/registration-required/, advise("ask its owner to make the hub's account a member")],
  [/forbidden/, advise("ask its owner to lift the ban on the hub's account")],
  [/remote-server-not-found/, advise("check the room's address")],
  [/service-unavailable/, advise("it is full, or the address is not a room's")],
  [/not-acceptable/, advise("set the nick that the hub's account has registered there")],
  [/gone/, advise('the room was destroyed, so name another')],
  [
    /not-allowed/,
    advise("the room does not exist, and the hub may not make it: check the room's address, or have it made"),
  ],
  [/^/, advise('ask its owner')],
];

/** Gets the hub into a room (XEP-0045), or says why it cannot. Resolves to whether joining has made the room. */
export async function enter(room: Room): Promise<boolean> {
  const { stay, stream, address } = room;
  const { memory } = stay.connection;
  if ((await memory.get(`destroyed ${address}`)) !== undefined) {
    // Joining would make it anew, and the lines that wait would go to an empty room.
    if (await isMissing(room)) throw new Error('the room was destroyed; make it again, or name another');
    await memory.set(`destroyed ${address}`, undefined);
  }
  const isNew = codesIn(await join(room)).includes('201');
  // It stays locked until its owner accepts the default settings.
  const defaults = xml('query', { xmlns: NS.mucOwner }, xml('x', { xmlns: NS.form, type: 'submit' }));
  if (isNew) await stream.ask('set', address, defaults);
  room.info = await stream.discover(address);
  room.features = featuresIn(room.info);
  return isNew;
}

/** Resolves to the hub's own presence. */
async function join(room: Room): Promise<Element> {
  const { nick, password } = room.stay.settings;
  const secret = password !== undefined && xml('password', {}, password);
  const request = xml('x', { xmlns: NS.muc }, xml('history', { maxstanzas: 0 }), secret);
  for (const suffix of ['', '_', '__', '___']) {
    room.stream.send(xml('presence', { to: `${room.address}/${nick}${suffix}` }, request));
    const own = await new Promise<Element>((resolve, reject) => {
      room.onOwnPresence = resolve;
      setTimeout(reject, ANSWER_MS, new Error('the room does not answer')).unref();
    });
    if (own.attrs.type !== 'error') return own;
    const { condition, message } = errorIn(own);
    if (condition === 'conflict') continue;
    // ejabberd has one error for a ban and for a room that may not be made.
    const mayNotMake = condition === 'forbidden' && (await isMissing(room));
    throw failureBy(REFUSALS, `join ${mayNotMake ? 'not-allowed' : condition}`, message);
  }
  throw new Error(`the nick ${nick} and its variants are taken; set another`);
}

async function isMissing({ stream, address }: Room): Promise<boolean> {
  const info = stream.discover(address).catch(unless(/^forbidden$/));
  return info.then(() => false).catch(after(/^(item-not-found|gone)$/, () => true));
}
