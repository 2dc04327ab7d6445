import { unescape } from 'node:querystring';
import { type Formatted, type Mark, replaceFormatted, trimFormatted } from '@chat/api';
import { ElementReader } from '@chat/api/markup';
import { Parser } from 'htmlparser2';

/** Their content is not what the author said: a reply's copy of its parent, or a program. */
const UNSAID = ['mx-reply', 'script', 'style'];
const PILL = /^(?:https:\/\/matrix\.to\/#\/@|matrix:u\/)([^\s/?:]+:[^\s/?]+)(?:\?.*)?$/;
const LONGEST_ID = 255;

/** Reads a `formatted_body`. `network` is for the spans of mentions. */
export function readMatrix(html: string, network: string): Formatted {
  const reader = new ElementReader();
  let unsaidDepth = 0;
  const parser = new Parser({
    onopentag(name, attributes) {
      if (unsaidDepth > 0 || UNSAID.includes(name)) return void unsaidDepth++;
      const reason = attributes['data-mx-spoiler'];
      if (reason) reader.text(`(${reason}) `);
      // Two elements, since a spoiler may be set on one that has a meaning of its own.
      reader.open('span', {}, reason === undefined ? undefined : { type: 'spoiler' });
      reader.open(name, attributes, name === 'a' ? mentionOf(attributes.href ?? '', network) : undefined);
    },
    onclosetag(name) {
      if (unsaidDepth > 0) return void unsaidDepth--;
      reader.close(name);
      reader.close('span');
    },
    ontext(text) {
      if (unsaidDepth === 0) reader.source(text);
    },
  });
  parser.end(html);
  return trimFormatted(withAtSigns(reader.build()));
}

function mentionOf(address: string, network: string): Mark | undefined {
  const id = PILL.exec(unescape(address))?.[1];
  return id && Buffer.byteLength(id) < LONGEST_ID
    ? { type: 'mention', network, author: `@${id}` }
    : undefined;
}

/** A pill has the bare name. */
function withAtSigns(formatted: Formatted): Formatted {
  const { text, spans } = formatted;
  const bare = spans.filter(({ type, start }) => type === 'mention' && text[start] !== '@');
  return replaceFormatted(
    formatted,
    bare.map(({ start, end }) => ({ start, end, content: `@${text.slice(start, end)}` })),
  );
}
