const BASE58 = '123456789abcdefghijkmnopqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ';

export const HEADER_BYTES = 8;

/** What a device answers: a payload, or the number of an error. */
export type Answer = Uint8Array | typeof BAD_PARAMETER | typeof UNSUPPORTED;
export const DONE: Uint8Array = new Uint8Array();
export const BAD_PARAMETER = 1;
export const UNSUPPORTED = 2;

/** What a packet is about. A response repeats this from its request, and a callback has the sequence number 0. */
export type Header = Readonly<Record<'uid' | 'functionId' | 'sequence', number>>;

export function uidNumber(text: string): number {
  return Array.from(text).reduce((value, digit) => value * BASE58.length + BASE58.indexOf(digit), 0);
}

export function packetOf({ uid, functionId, sequence }: Header, answer: Answer): Buffer {
  const [error, payload] = typeof answer === 'number' ? [answer, DONE] : [0, answer];
  const header = [0, 0, 0, 0, HEADER_BYTES + payload.length, functionId, (sequence << 4) | 8, error << 6];
  const packet = Buffer.from([...header, ...payload]);
  packet.writeUInt32LE(uid);
  return packet;
}
