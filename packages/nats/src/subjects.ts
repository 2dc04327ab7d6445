/** Every name that the hubs of one stream use in NATS. */
export class Subjects {
  /** The stream with one record for each node. A stream's own name has no `_`, so this one is free. */
  readonly nodes: string;

  constructor(readonly stream: string) {
    this.nodes = `${stream}_nodes`;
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
}

/** Percent-encodes all but letters, digits, `-` and `_`, so that no name is a wildcard or splits a subject. */
function roomToken(room: string): string {
  return room.replace(/[^\w-]+/g, (run) =>
    Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}
