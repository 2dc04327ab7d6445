import type { BrokerStatus, BundleInfo, EndpointStatus, Problem } from '@chat/api';
import { subscribe } from '../api.js';
import { byId, html } from '../dom.js';
import { Diagram } from './diagram.js';
import { type Component, isUnconfigured, type Tone } from './wiring.js';

/** What the server sends. It has no journal state while the broker is not running. */
interface System extends Partial<Pick<BrokerStatus, 'journal'>> {
  readonly bundles: readonly BundleInfo[];
  readonly problems: readonly Problem[];
  readonly components: readonly Component[];
  readonly endpoints: readonly EndpointStatus[];
}

const HEALTH: Readonly<Record<EndpointStatus['state'], Tone>> = {
  up: 'good',
  connecting: 'wait',
  down: 'bad',
  away: 'off',
};

/** An outage stands first. */
const ORDER: readonly EndpointStatus['state'][] = ['down', 'connecting', 'away', 'up'];

const JOURNAL: Readonly<Record<BrokerStatus['journal']['state'], string>> = {
  storing: 'Messages are stored in the journal.',
  absent: 'There is no journal: messages are relayed, not stored.',
  failing: 'The journal is failing: messages are relayed, not stored.',
};

/** Keeps the system view up to date. */
export function watchSystem(): void {
  const view = byId('system', HTMLElement);
  const diagram = new Diagram();
  let drawn = '';
  void subscribe({
    path: () => Promise.resolve('page/system'),
    lost() {
      view.classList.add('stale');
      say('connection-lost', 'No connection: this is the last known state.');
    },
    frame(json) {
      const system = JSON.parse(json) as System;
      view.classList.remove('stale');
      say('connection-lost', '');
      showEndpoints(system);
      // Counts change often, and redrawing would disturb whoever reads the diagram.
      const wanted = JSON.stringify([system.bundles, system.problems, system.components]);
      if (wanted !== drawn) showBundles(system, diagram);
      drawn = wanted;
    },
  });
}

function showBundles({ bundles, problems, components }: System, diagram: Diagram): void {
  const folded = bundles
    .map(({ name }) => name)
    .filter((name) => isUnconfigured(components.filter(({ bundle }) => bundle === name)));
  const inUse = components.filter(({ bundle }) => !folded.includes(bundle));
  diagram.show(
    bundles.filter(({ name }) => !folded.includes(name)),
    inUse,
  );
  say(
    'summary',
    `${inUse.filter(({ state }) => state === 'active').length} of ${inUse.length} components are active.`,
  );

  byId('problems', HTMLElement).replaceChildren(
    ...problems.map(({ level, text }) =>
      html('li', { 'data-tone': level === 'fault' ? 'bad' : 'wait' }, text),
    ),
  );
  byId('unconfigured', HTMLElement).hidden = folded.length === 0;
  say('unconfigured-names', `Not configured: ${folded.map((name) => name.replace('@chat/', '')).join(', ')}`);
  byId('unconfigured-list', HTMLElement).replaceChildren(
    ...components
      .filter(({ bundle, state }) => folded.includes(bundle) && state === 'unconfigured')
      .map(({ reason }) => html('li', {}, reason)),
  );
}

function showEndpoints({ endpoints, journal }: System): void {
  say('journal', journal ? `${JOURNAL[journal.state]} ${journal.reason ?? ''}` : '');
  byId('journal', HTMLElement).dataset.tone = journal?.state === 'failing' ? 'bad' : 'off';
  const none = journal ? 'No endpoint is counted.' : 'The broker is not running, so nothing is delivered.';
  const rows = endpoints
    .toSorted((a, b) => ORDER.indexOf(a.state) - ORDER.indexOf(b.state))
    .map(endpointView);
  if (rows.length === 0) rows.push(html('tr', {}, html('td', { class: 'empty', colspan: 7 }, none)));
  // Rows that are the same stay, with the selection or the screen reader's place in them.
  const body = byId('endpoints', HTMLTableSectionElement);
  for (const [index, row] of rows.entries()) {
    const old = body.rows[index];
    if (!old) body.append(row);
    else if (!old.isEqualNode(row)) old.replaceWith(row);
  }
  while (body.rows.length > rows.length) body.deleteRow(-1);
}

function endpointView(endpoint: EndpointStatus): HTMLElement {
  const { id, state, reason, rooms, lastRefusal, dropped } = endpoint;
  const count = (label: 'delivered' | 'waiting' | 'refused' | 'skipped', tone?: Tone): HTMLElement =>
    html(
      'td',
      { class: 'count', 'data-label': label, 'data-tone': endpoint[label] > 0 ? tone : undefined },
      endpoint[label].toLocaleString(),
    );
  return html(
    'tr',
    { 'data-tone': HEALTH[state] },
    html('th', { scope: 'row' }, html('code', {}, id)),
    html(
      'td',
      {},
      html('span', { class: 'state' }, state),
      reason && html('p', { class: 'reason' }, reason),
      lastRefusal && html('p', { class: 'reason', 'data-tone': 'bad' }, `Last refusal: ${lastRefusal}`),
      dropped > 0 &&
        html('p', { class: 'reason', 'data-tone': 'bad' }, `Came in and could not be relayed: ${dropped}`),
    ),
    html('td', { 'data-label': 'rooms' }, rooms ? rooms.join(', ') || 'none: it only sends' : 'all'),
    count('delivered'),
    count('waiting', 'wait'),
    count('refused', 'bad'),
    count('skipped', 'bad'),
  );
}

function say(id: string, text: string): void {
  const element = byId(id, HTMLElement);
  if (element.textContent !== text) element.textContent = text;
}
