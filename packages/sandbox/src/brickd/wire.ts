const BASE58 = '123456789abcdefghijkmnopqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ';

export const HEADER_BYTES = 8;
export const MOST_BYTES = 80;

/** What a device answers: a payload, or the number of an error. */
export type Answer = Uint8Array | typeof BAD_PARAMETER | typeof UNSUPPORTED;
export const DONE: Uint8Array = new Uint8Array();
export const BAD_PARAMETER = 1;
export const UNSUPPORTED = 2;

/** A packet from a client. */
export interface Request {
  readonly uid: number;
  readonly functionId: number;
  readonly sequence: number;
  readonly wantsResponse: boolean;
  readonly payload: Buffer;
}

export function uidNumber(text: string): number {
  let value = 0;
  for (const digit of text) value = value * BASE58.length + BASE58.indexOf(digit);
  return value;
}

export function readRequest(packet: Buffer): Request {
  const flags = packet.readUInt8(6);
  return {
    uid: packet.readUInt32LE(0),
    functionId: packet.readUInt8(5),
    sequence: flags >> 4,
    wantsResponse: (flags & 8) !== 0,
    payload: packet.subarray(HEADER_BYTES),
  };
}

/** A response or, with the sequence number 0, a callback. */
export function writePacket(
  { uid, functionId, sequence }: Pick<Request, 'uid' | 'functionId' | 'sequence'>,
  answer: Answer,
): Buffer {
  const [error, payload] = typeof answer === 'number' ? [answer, DONE] : [0, answer];
  const header = [0, 0, 0, 0, HEADER_BYTES + payload.length, functionId, (sequence << 4) | 8, error << 6];
  const packet = Buffer.from([...header, ...payload]);
  packet.writeUInt32LE(uid);
  return packet;
}

/** The bytes of a string field, up to its padding. */
export function unpadded(field: Buffer): Buffer {
  return field.includes(0) ? field.subarray(0, field.indexOf(0)) : field;
}
