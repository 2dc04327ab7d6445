import type { BrokerStatus, EndpointStatus, Problem } from '@chat/api';
import stringWidth from 'string-width';
import { COLUMNS, continued, elided, oneLine, table, wordWrapped } from '../layout.js';
import { gathered } from './gathered.js';

/** Of a screen's 24 rows, the command and the next prompt take one each. */
const ROWS = { all: 22, problems: 9, notes: 4, sentence: 3 };
const HEADINGS = ['Endpoint', 'State', 'Accepted', 'Delivered', 'Waiting', 'Refused', 'Skipped'];
const SEE_ALL = '"status --all" shows everything.';

/** What `status` has to say. */
interface Facts extends BrokerStatus {
  readonly problems: readonly Problem[];
  /** Whether messages are being stored, unless that is among the problems. */
  readonly storage: readonly string[];
}

/** Everything, however long or wide. */
export function wholeStatus({ problems, endpoints, abandoned, storage }: Facts): string {
  const sorted = byUrgency(endpoints);
  return [
    ...problems.map(({ text }) => continued(text)),
    table([HEADINGS, ...sorted.map(cellsOf)]),
    ...notesOn(sorted, abandoned),
    ...storage,
  ].join('\n');
}

/** As much as fits on 80 by 24, the most urgent first. It says what it leaves out. */
export function statusScreen({ problems, endpoints, abandoned, storage }: Facts): string {
  const sorted = byUrgency(endpoints);
  const above = within(ROWS.problems, gathered(problems, COLUMNS));
  const below = [...within(ROWS.notes, notesOn(sorted, abandoned)), ...within(ROWS.sentence, storage)];
  const room = ROWS.all - above.length - below.length - 1;
  const shown = sorted.length > room ? sorted.slice(0, room - 1) : sorted;
  const rest = sorted.slice(shown.length);
  const up = rest.filter(({ state }) => state === 'up').length;
  const more = `… and ${rest.length} more, ${up === rest.length ? 'all' : up} of them up. ${SEE_ALL}`;
  return [...above, narrowTable(shown), ...(rest.length > 0 ? [more] : []), ...below].join('\n');
}

/** Outages first, then endpoints that have lost or hold back something, then the rest, each by name. */
function byUrgency(endpoints: readonly EndpointStatus[]): EndpointStatus[] {
  const rank = ({ state, waiting, refused, skipped, dropped }: EndpointStatus): number =>
    state === 'up' && waiting + refused + skipped + dropped === 0
      ? 4
      : ['down', 'connecting', 'away', 'up'].indexOf(state);
  return endpoints.toSorted((a, b) => rank(a) - rank(b) || a.id.localeCompare(b.id, 'en'));
}

function cellsOf(endpoint: EndpointStatus): (string | number)[] {
  const { id, state, accepted, delivered, waiting, refused, skipped } = endpoint;
  return [id, state, accepted, delivered, waiting, refused, skipped];
}

function notesOn(endpoints: readonly EndpointStatus[], abandoned: number): string[] {
  const drops = endpoints.flatMap(({ id, dropped }) =>
    dropped ? `${id} dropped ${dropped} that came in and could not be relayed.` : [],
  );
  const refusals = endpoints.flatMap(({ id, lastRefusal }) =>
    lastRefusal === undefined ? [] : `${id} last refused a message with: ${lastRefusal}`,
  );
  const gone = abandoned
    ? [`Messages dropped with endpoints that were forgotten or left: ${abandoned}.`]
    : [];
  return [...drops, ...gone, ...refusals].map(oneLine);
}

/** Where it is too wide, the columns move closer, and then the ids lose their middles. */
function narrowTable(endpoints: readonly EndpointStatus[]): string {
  const rows = [HEADINGS, ...endpoints.map(cellsOf)];
  const widest = (lines: readonly string[]): number => Math.max(...lines.map((line) => stringWidth(line)));
  const excess = (gap?: string): number => widest(table(rows, gap).split('\n')) - COLUMNS;
  if (excess() <= 0) return table(rows);
  const idWidth = widest(endpoints.map(({ id }) => oneLine(id))) - excess(' ');
  return table(
    rows.map(([id = '', ...cells]) => [elided(oneLine(String(id)), idWidth), ...cells]),
    ' ',
  );
}

/** The first sentences, in at most `rows` rows. */
function within(rows: number, sentences: readonly string[]): string[] {
  const blocks = sentences.slice(0, rows + 1).map((sentence) => {
    const all = wordWrapped(oneLine(sentence), COLUMNS - 1).split('\n');
    const kept = all.slice(0, ROWS.sentence).map((row) => elided(row, COLUMNS - 1));
    return all.length > kept.length ? kept.with(-1, `${kept.at(-1) ?? ''}…`) : kept;
  });
  if (blocks.flat().length <= rows) return blocks.flat();
  while (blocks.flat().length >= rows) blocks.pop();
  return [...blocks.flat(), `… and ${sentences.length - blocks.length} more. ${SEE_ALL}`];
}
