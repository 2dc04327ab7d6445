/** Every name that the hubs of one stream use in NATS. */
export class Subjects {
  /** The stream with one record for each node. A stream's own name has no `_`, so this one is free. */
  readonly nodes: string;
  /** The stream with what remains of entries that had a deleted message. */
  readonly mended: string;
  /** The object store's bucket for attachments, and the stream behind it. */
  readonly bucket: string;
  readonly files: string;

  constructor(readonly stream: string) {
    this.nodes = `${stream}_nodes`;
    this.mended = `${stream}_mended`;
    this.bucket = `${stream}_files`;
    this.files = `OBJ_${this.bucket}`;
  }

  /** The subject of a node's messages in a room. What is undefined is a wildcard. */
  messages(room?: string, node = '*'): string {
    return `${this.stream}.${room === undefined ? '*' : roomToken(room)}.${node}`;
  }

  record(node = '*'): string {
    return `${this.nodes}.${node}`;
  }

  /** Where one run of a hub answers, for as long as it is connected. */
  ping(run: string): string {
    return `${this.stream}_ping.${run}`;
  }

  /** Where it says who is in a room. */
  members(run: string): string {
    return `${this.stream}_who.${run}`;
  }

  chunks(object: string): string {
    return `$O.${this.bucket}.C.${object}`;
  }

  /** The subject of an object's description. The object store wants its name in padded base64 for URLs. */
  object(name: string): string {
    return `$O.${this.bucket}.M.${btoa(name).replaceAll('+', '-').replaceAll('/', '_')}`;
  }
}

/** Percent-encodes all but letters, digits, `-` and `_`, so that no name is a wildcard or splits a subject. */
function roomToken(room: string): string {
  return room.replace(/[^\w-]+/g, (run) =>
    Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}
