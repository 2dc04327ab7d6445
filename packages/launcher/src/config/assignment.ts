/** One thing that a source says about one PID. */
export interface Assignment {
  /** As a `.cfg` file's name spells it. From `--set` and the config file, it is the start of `key` instead. */
  readonly pid?: string;
  /** Dotted, as written. Empty if the source only mentions the PID, as an empty file does. */
  readonly key: string;
  readonly value: unknown;
  /** `etc/tf.cfg:3`, or `--set`. */
  readonly source: string;
  /** Set if this part of the source cannot be read. It is a whole sentence that begins with the source. */
  readonly problem?: string;
  /** Set if the value may not mean what its author thinks. It is worded to follow the key. */
  readonly doubt?: string;
  /** Set if the source is YAML, where a value gets lost in a way of its own. */
  readonly isYaml?: boolean;
  /** Set for a section of the config file that has nothing in it. */
  readonly isSection?: boolean;
}
