const LENGTH_AT = 4;
const SHORTEST = 8;
const LONGEST = 80;

/** Cuts the daemon's stream into whole packets. Between calls it holds less than one packet, 80 bytes. */
export class PacketSplitter {
  #rest = Buffer.alloc(0);

  /** Throws at an impossible length, as nothing after it can be trusted. */
  *split(chunk: Buffer): Generator<Buffer> {
    let bytes = Buffer.concat([this.#rest, chunk]);
    for (let length = bytes[LENGTH_AT]; length !== undefined; length = bytes[LENGTH_AT]) {
      if (length < SHORTEST || length > LONGEST)
        throw new RangeError(`A packet cannot have ${length} bytes.`);
      if (bytes.length < length) break;
      yield bytes.subarray(0, length);
      bytes = bytes.subarray(length);
    }
    this.#rest = bytes;
  }
}
