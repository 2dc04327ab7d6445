import type { BrokerStatus, BundleInfo, EndpointStatus, Problem } from '@chat/api';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Api } from '../hub/api.js';
import { subscribe } from '../hub/socket.js';
import { Diagram } from './diagram.js';
import { type Component, isUnconfigured, type Tone } from './wiring.js';

/** What the server sends. It has no journal state while the broker is not running. */
interface System extends Partial<Pick<BrokerStatus, 'journal'>> {
  readonly bundles: readonly BundleInfo[];
  readonly problems: readonly Problem[];
  readonly components: readonly Component[];
  readonly endpoints: readonly EndpointStatus[];
  readonly screens: readonly { readonly name: string; readonly rows?: readonly string[] }[];
}

/** An outage stands first. */
const HEALTH: Readonly<Record<EndpointStatus['state'], Tone>> = {
  down: 'bad',
  connecting: 'wait',
  away: 'off',
  up: 'good',
};

const JOURNAL: Readonly<Record<BrokerStatus['journal']['state'], string>> = {
  storing: 'Messages are stored in the journal.',
  absent: 'There is no journal: messages are relayed, not stored.',
  failing: 'The journal is failing: messages are relayed, not stored.',
};

/** The owner's view of the hub, which follows it live. */
export function SystemView({ api }: { api: Api }): VNode {
  const [system, setSystem] = useState<System>();
  const [isLost, setLost] = useState(false);
  useEffect(() => {
    const frame = (json: string): void => {
      setSystem(JSON.parse(json) as System);
      setLost(false);
    };
    return subscribe(api, { path: () => 'page/system', frame, lost: () => setLost(true) });
  }, []);
  return (
    <section id="system" class={isLost ? 'system stale' : 'system'} aria-label="System">
      <p class="lost" role="status">
        {isLost &&
          (system ? 'No connection: this is the last known state.' : 'No WebSocket reaches the hub.')}
      </p>
      <ul class="problems" aria-label="Problems">
        {system?.problems.map(({ level, text }) => (
          <li data-tone={level === 'fault' ? 'bad' : 'wait'}>{text}</li>
        ))}
      </ul>
      {system && <Endpoints {...system} />}
      {system?.screens.map(
        ({ name, rows }) =>
          rows && (
            <figure class="screen">
              <figcaption class="system-head">
                <h2>{name}</h2>
                <p>What the display shows now.</p>
              </figcaption>
              <pre>{rows.join('\n')}</pre>
            </figure>
          ),
      )}
      {system && <Bundles {...system} />}
    </section>
  );
}

function Endpoints({ endpoints, journal }: System): VNode {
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
            {['Endpoint', 'Health', 'Rooms', 'Delivered', 'Waiting', 'Refused', 'Skipped'].map(
              (title, index) => (
                <th scope="col" class={index > 2 ? 'count' : undefined}>
                  {title}
                </th>
              ),
            )}
          </tr>
        </thead>
        <tbody>
          {sorted.map((endpoint) => (
            <Endpoint key={endpoint.id} {...endpoint} />
          ))}
          {sorted.length === 0 && (
            <tr>
              <td class="empty" colSpan={7}>
                {journal ? 'No endpoint is counted.' : 'The broker is not running, so nothing is delivered.'}
              </td>
            </tr>
          )}
        </tbody>
      </table>
    </>
  );
}

function Endpoint(endpoint: EndpointStatus): VNode {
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
    <tr data-tone={HEALTH[state]}>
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

function Bundles({ bundles, components }: System): VNode {
  const folded = bundles
    .map(({ name }) => name)
    .filter((name) => isUnconfigured(components.filter(({ bundle }) => bundle === name)));
  const inUse = components.filter(({ bundle }) => !folded.includes(bundle));
  const active = inUse.filter(({ state }) => state === 'active');
  if (bundles.length === 0)
    return <p class="empty">This channel runs without a hub, so there are no bundles.</p>;
  return (
    <>
      <div class="system-head">
        <h2>Bundles and services</h2>
        <p role="status">{`${active.length} of ${inUse.length} components are active.`}</p>
      </div>
      <p class="lead">
        Bundles never call each other. Their components provide services and use those of others, and a
        component runs exactly while it has what it needs. Point at a component or a service to follow its
        wires.
      </p>
      <Diagram bundles={bundles.filter(({ name }) => !folded.includes(name))} components={inUse} />
      {folded.length > 0 && (
        <details class="unconfigured">
          <summary>Not configured: {folded.map((name) => name.replace('@chat/', '')).join(', ')}</summary>
          <ul>
            {components
              .filter(({ bundle, state }) => folded.includes(bundle) && state === 'unconfigured')
              .map(({ reason }) => (
                <li>{reason}</li>
              ))}
          </ul>
        </details>
      )}
    </>
  );
}
