/** One thing that a source says about one PID. */
export interface Assignment {
  /** Dotted, as written. Empty if the source only mentions the PID, as an empty file does. */
  readonly key: string;
  readonly value: unknown;
  /** `etc/tf.cfg:3`, or `--set`. */
  readonly source: string;
  /** Set if this part of the source cannot be read. It is a whole sentence that begins with the source. */
  readonly problem?: string;
}

/** An assignment whose key still begins with its PID. Where the one ends depends on the installed bundles. */
export type Qualified = Assignment & { readonly isSection?: boolean };
