import { expect, test } from '@jest/globals';
import { safeName, safeType } from './safe-names.js';

test.each([
  ['Büro plan (2).png', 'Büro plan (2).png'],
  ['../../notes/a.txt', 'a.txt'],
  ['C:\\Users\\ada\\cat.jpg', 'cat.jpg'],
  ['a\r\nb\0\x1b\ud83d.txt', 'ab.txt'],
  ['photo\u202egpj.exe', 'photogpj.exe'],
  ['say "<hi>"', 'say __hi__'],
  [' .profile ', 'profile'],
  ['..', 'file'],
  ['', 'file'],
  [`${'😀'.repeat(500)}.jpeg`, `${'😀'.repeat(48)}.jpeg`],
])('makes a name safe (%#)', (name, safe) => {
  expect(safeName(name)).toBe(safe);
});

test.each([
  [' Text/Plain; charset=utf-8', 'text/plain'],
  ['image/svg+xml', 'image/svg+xml'],
  ['image/png\r\nX: y', 'application/octet-stream'],
  [`a/${'b'.repeat(600)}`, 'application/octet-stream'],
  ['', 'application/octet-stream'],
])('makes a media type safe (%#)', (type, safe) => {
  expect(safeType(type)).toBe(safe);
});
