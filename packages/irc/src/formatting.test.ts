import { concealed, plainOf } from '@chat/api';
import { expect, test } from '@jest/globals';
import { always, secrets, seen, shown, text, texts } from '../../api/src/formatted/samples.fixture.js';
import { readIrc, writeIrc } from './formatting.js';

test.each([
  ['\x02a\x1db\x02c\x0f d \x1e7\x1e \x11e', '{bold:a{italic:b}}{italic:c} d {strike:7} {code:e}'],
  ['\x0304,12red\x03, \x04ff00005\x0f \x1b[2Jplain', 'red, 5 plain'],
  ['\x031,01a\x02b\x03c\x0f \x04ff0000,FF0000d', '{spoiler:a{bold:b}}{bold:c} {spoiler:d}'],
  ['\x030,4a\x034b\x0312,1242', 'a{spoiler:b42}'],
  ['\x031,12blue\x0399,99 plain\x0304,04  \x03.', 'blue plain  .'],
])('reads %j', (line, expected) => expect(shown(readIrc(line))).toBe(expected));

test.each([
  ['{bold:a\nb}', '\x02a\x02\n\x02b\x02'],
  ['at {strike:7} 8', 'at ~\x1e7\x1e~ 8'],
  ['{spoiler:42}', '[spoiler: \x0301,01\x02\x0242\x03]'],
])('writes %j', (source, expected) => expect(writeIrc(text(source))).toBe(expected));

test('what is written reads the same', () => {
  always(texts(['bold', 'italic', 'underline', 'code', 'spoiler']), (formatted) => {
    expect(seen(readIrc(writeIrc(formatted)))).toEqual(seen(formatted));
  });
  expect(shown(readIrc(writeIrc(text('{strike:7} 8'))))).toBe('{strike:7} 8');
});

test('no line shows hidden text', () => {
  always(secrets, (secret) => {
    for (const line of writeIrc(secret).split('\n'))
      expect(plainOf(concealed(readIrc(line)))).not.toContain('§');
  });
});
