import type { EndpointStatus } from '@chat/api';
import { COLUMNS, elided, folded, oneLine, table } from '../layout.js';
import { byUrgency } from './findings.js';

/** Of a screen's 24 rows, the command and the next prompt take one each. */
const ROWS = { all: 22, problems: 9, notes: 4, sentence: 3 };
const HEADINGS = ['Endpoint', 'State', 'Accepted', 'Delivered', 'Waiting', 'Refused', 'Skipped'];
const SEE_ALL = '"status --all" shows everything.';

/** What `status` has to say. */
export interface StatusReport {
  /** Sentences, the most urgent first. */
  readonly problems: readonly string[];
  readonly endpoints: readonly EndpointStatus[];
  readonly abandoned: number | undefined;
  /** Whether messages are being stored, unless that is among the problems. */
  readonly storage: readonly string[];
}

/** Everything, however long or wide. */
export function wholeStatus({ problems, endpoints, abandoned, storage }: StatusReport): string {
  const sorted = byUrgency(endpoints);
  return [
    ...problems,
    table([HEADINGS, ...sorted.map(cellsOf)]),
    ...notesOn(sorted, abandoned),
    ...storage,
  ].join('\n');
}

/** As much as fits on 80 by 24, the most urgent first. It says what it leaves out. */
export function statusScreen({ problems, endpoints, abandoned, storage }: StatusReport): string {
  const sorted = byUrgency(endpoints);
  const above = within(ROWS.problems, problems);
  const below = [...within(ROWS.notes, notesOn(sorted, abandoned)), ...within(ROWS.sentence, storage)];
  const room = ROWS.all - above.length - below.length - 1;
  const shown = sorted.length > room ? sorted.slice(0, room - 1) : sorted;
  const rest = sorted.slice(shown.length);
  const up = rest.filter(({ state }) => state === 'up').length;
  const more = `… and ${rest.length} more, ${up === rest.length ? 'all' : up} of them up. ${SEE_ALL}`;
  return [...above, narrowTable(shown), ...(rest.length > 0 ? [more] : []), ...below].join('\n');
}

function cellsOf(endpoint: EndpointStatus): (string | number)[] {
  const { id, state, accepted, delivered, waiting, refused, skipped } = endpoint;
  return [id, state, accepted, delivered, waiting, refused, skipped];
}

function notesOn(endpoints: readonly EndpointStatus[], abandoned: number | undefined): string[] {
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
  const excess = (text: string): number =>
    Math.max(...text.split('\n').map(({ length }) => length)) - COLUMNS;
  if (excess(table(rows)) <= 0) return table(rows);
  const idWidth = Math.max(...endpoints.map(({ id }) => oneLine(id).length)) - excess(table(rows, ' '));
  return table(
    rows.map(([id = '', ...cells]) => [elided(oneLine(String(id)), idWidth), ...cells]),
    ' ',
  );
}

/** The first sentences, folded, in at most `rows` rows. */
function within(rows: number, sentences: readonly string[]): string[] {
  const blocks = sentences.map((sentence) => {
    const lines = folded(sentence, 2, COLUMNS - 1);
    if (lines.length <= ROWS.sentence) return lines;
    return [...lines.slice(0, ROWS.sentence - 1), `${lines[ROWS.sentence - 1] ?? ''}…`];
  });
  if (blocks.flat().length <= rows) return blocks.flat();
  const kept = blocks.slice(0, rows);
  while (kept.flat().length >= rows) kept.pop();
  return [...kept.flat(), `… and ${blocks.length - kept.length} more. ${SEE_ALL}`];
}
