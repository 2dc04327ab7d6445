/** Whether a process can lead a group, which the programs that it starts then join. */
export const HAS_GROUPS = process.platform !== 'win32';

/** Kills the scripts' process, with the programs that scripts have started. */
export function killGroup(pid: number | undefined): void {
  try {
    if (pid !== undefined) process.kill(HAS_GROUPS ? -pid : pid, 'SIGKILL');
  } catch {
    // None of them is left.
  }
}
