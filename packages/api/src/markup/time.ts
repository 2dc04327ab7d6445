/** Seconds since 1970 as `2023-11-14 22:13 UTC`. Each reader would see their own time, which text cannot do. */
export function timeOf(seconds: string): string | undefined {
  if (!/^-?\d{1,11}$/.test(seconds)) return undefined;
  return `${new Date(Number(seconds) * 1000).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}
