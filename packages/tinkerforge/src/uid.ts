const DIGITS = '123456789abcdefghijkmnopqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ';

/** Whether text is a device's UID: 32 bits in base 58, without leading zeros. 0 and 1 are not devices. */
export function isUid(text: string): boolean {
  if (!/^[2-9a-km-zA-HJ-NP-Z][1-9a-km-zA-HJ-NP-Z]{0,5}$/.test(text)) return false;
  const value = Array.from(text).reduce((sum, digit) => sum * 58 + DIGITS.indexOf(digit), 0);
  return value > 1 && value <= 0xffff_ffff;
}
