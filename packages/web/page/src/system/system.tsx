import type { BrokerStatus, BundleInfo, EndpointStatus, Problem } from '@chat/api';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Api } from '../hub/api.js';
import { subscribe } from '../hub/socket.js';
import { Diagram } from './diagram.js';
import { Endpoints } from './endpoints.js';
import { type Component, isUnconfigured } from './wiring.js';

/** What the server sends. It has no journal state while the broker is not running. */
interface System extends Partial<Pick<BrokerStatus, 'journal'>> {
  readonly bundles: readonly BundleInfo[];
  readonly problems: readonly Problem[];
  readonly components: readonly Component[];
  readonly endpoints: readonly EndpointStatus[];
  readonly screens: readonly { readonly name: string; readonly rows?: readonly string[] }[];
}

/** The owner's view of the hub, which follows it live. */
export function SystemView({ api }: { api: Api }): VNode {
  const [system, setSystem] = useState<System>();
  const [isLost, setLost] = useState(false);
  useEffect(() => {
    const frame = (latest: System): void => {
      setSystem(latest);
      setLost(false);
    };
    return subscribe(api, { path: () => 'page/system', frame, lost: () => setLost(true) });
  }, []);
  const lost = system ? 'No connection: this is the last known state.' : 'No WebSocket reaches the hub.';
  return (
    <section id="system" class={isLost ? 'system stale' : 'system'} aria-label="System">
      <p class="lost" role="status">
        {isLost && lost}
      </p>
      <ul class="problems" aria-label="Problems">
        {system?.problems.map(({ level, text }) => (
          <li data-tone={level === 'fault' ? 'bad' : 'wait'}>{text}</li>
        ))}
      </ul>
      {system && <Endpoints {...system} />}
      {system?.screens.map(({ name, rows }) => rows && <Screen name={name} rows={rows} />)}
      {system && <Bundles {...system} />}
    </section>
  );
}

function Screen({ name, rows }: { name: string; rows: readonly string[] }): VNode {
  return (
    <figure class="screen">
      <figcaption class="system-head">
        <h2>{name}</h2>
        <p>What the display shows now.</p>
      </figcaption>
      <pre>{rows.join('\n')}</pre>
    </figure>
  );
}

function Bundles({ bundles, components }: System): VNode {
  const folded = bundles
    .map(({ name }) => name)
    .filter((name) => isUnconfigured(components.filter(({ bundle }) => bundle === name)));
  const inUse = components.filter(({ bundle }) => !folded.includes(bundle));
  const active = inUse.filter(({ state }) => state === 'active');
  const wanting = components.filter(
    ({ bundle, state }) => folded.includes(bundle) && state === 'unconfigured',
  );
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
            {wanting.map(({ reason }) => (
              <li>{reason}</li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}
