import type { BrokerStatus, EndpointStatus } from '@chat/api';
import type { VNode } from 'preact';
import type { Tone } from './wiring.js';

/** An outage stands first. */
const HEALTH = { down: 'bad', connecting: 'wait', away: 'off', up: 'good' } satisfies Record<string, Tone>;
const COLUMNS = ['Endpoint', 'Health', 'Rooms', 'Delivered', 'Waiting', 'Refused', 'Skipped'];
const JOURNAL = {
  storing: 'Messages are stored in the journal.',
  absent: 'There is no journal: messages are relayed, not stored.',
  failing: 'The journal is failing: messages are relayed, not stored.',
};

/** The health and the counts of each endpoint. There is no `journal` while the broker is not running. */
export function Endpoints({ endpoints = [], journal }: Partial<BrokerStatus>): VNode {
  const sorted = Object.keys(HEALTH).flatMap((wanted) => endpoints.filter(({ state }) => state === wanted));
  return (
    <>
      <div class="system-head">
        <h2 id="endpoints-title">Endpoints</h2>
        <p id="journal" data-tone={journal?.state === 'failing' ? 'bad' : 'off'}>
          {journal && `${JOURNAL[journal.state]} ${journal.reason ?? ''}`}
        </p>
      </div>
      <table class="endpoints" aria-labelledby="endpoints-title">
        <thead>
          <tr>
            {COLUMNS.map((title, index) => (
              <th scope="col" class={index > 2 ? 'count' : undefined}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sorted.map(rowOf)}
          {sorted.length === 0 && (
            <tr>
              <td class="empty" colSpan={COLUMNS.length}>
                {journal ? 'No endpoint is counted.' : 'The broker is not running, so nothing is delivered.'}
              </td>
            </tr>
          )}
        </tbody>
      </table>
    </>
  );
}

function rowOf(endpoint: EndpointStatus): VNode {
  const { id, state, reason, rooms, lastRefusal, dropped } = endpoint;
  const count = (label: 'delivered' | 'waiting' | 'refused' | 'skipped', tone?: Tone): VNode => (
    <td class="count" data-label={label} data-tone={endpoint[label] > 0 ? tone : undefined}>
      {endpoint[label].toLocaleString()}
    </td>
  );
  const loss = (text: string): VNode => (
    <p class="reason" data-tone="bad">
      {text}
    </p>
  );
  return (
    <tr key={id} data-tone={HEALTH[state]}>
      <th scope="row">
        <code>{id}</code>
      </th>
      <td>
        <span class="state">{state}</span>
        {reason && <p class="reason">{reason}</p>}
        {lastRefusal && loss(`Last refusal: ${lastRefusal}`)}
        {dropped > 0 && loss(`Came in and could not be relayed: ${dropped}`)}
      </td>
      <td data-label="rooms">{rooms ? rooms.join(', ') || 'none: it only sends' : 'all'}</td>
      {count('delivered')}
      {count('waiting', 'wait')}
      {count('refused', 'bad')}
      {count('skipped', 'bad')}
    </tr>
  );
}
