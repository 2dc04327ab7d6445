import type { Deletion } from './holder.js';

/**
 * What a bundle's files in the data folder need of a backup and a restore. Without it they are copied as they are, and go
 * back to how the archive has them. These calls are made in a process of their own, in which no hub runs.
 */
export interface KeptData {
  /** The names in the data folder that a backup must not copy as they are. */
  readonly notCopied?: RegExp;
  /** The deletions that were accepted, and that the journal may not have yet. */
  waitingDeletions?(dataDir: string): readonly Deletion[];
  /** Writes sound copies of such files into an empty folder, while a hub may be using them. The other files are read later. */
  snapshot?(dataDir: string, into: string, deletions: readonly Deletion[]): Promise<void>;
  /** The file that `lock` holds, which a restore leaves where it is. */
  readonly lockFile?: string;
  /** Keeps hubs out of a data folder until the result is called. Rejects if one runs there. */
  lock?(dataDir: string): Promise<() => void>;
  /** Checks what was unpacked, and brings it up to date. Gives sentences for the operator. A rejection ends the restore. */
  carryOver?(restoring: Restoring): Promise<readonly string[]>;
}

/** A restore, after the archive is unpacked and before anything is replaced. */
export interface Restoring {
  /** The data folder of the archive. */
  readonly restored: string;
  /** The one that is to be replaced. It may be empty or damaged, and must not be changed. */
  readonly replaced: string;
  /** When the backup was made. */
  readonly madeAt: number;
  /** Those that wait in either folder. */
  readonly deletions: readonly Deletion[];
  /** Copies a file or folder of the replaced data folder, if it is there, over the archive's. */
  readonly keep: (name: string) => Promise<void>;
}
