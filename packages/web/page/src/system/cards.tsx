import type { BundleInfo } from '@chat/api';
import type { VNode } from 'preact';
import { bundleTone, type Component, serviceTone, TONES, type Wire, wiresOf } from './wiring.js';

export const WORDS: Readonly<Record<Wire['kind'], string>> = {
  provides: 'provides',
  needs: 'needs',
  'may-use': 'may use',
  waits: 'waits for',
};

/** What the services of the API are for, in a few words. */
const PURPOSES = new Map([
  ['ChatBroker', 'takes messages in'],
  ['ChatListener', 'gets messages out'],
  ['ChatJournal', 'stores messages'],
  ['ChatHistory', 'finds earlier messages'],
  ['ChatArchive', 'finds who said what'],
  ['ChatFiles', 'stores files'],
  ['ChatFilter', 'changes or drops a line'],
  ['ChatModeration', 'deletes and ignores'],
  ['ChatTrace', 'notes dropped lines'],
  ['FileHost', 'gives files a link'],
  ['EndpointStore', 'keeps positions'],
  ['EndpointHealth', 'says up or down'],
  ['MemberSource', 'says who is here'],
  ['MessageHolder', 'forgets deleted lines'],
  ['ProblemSource', 'says what is wrong'],
  ['Screen', 'shows a display'],
  ['Command', 'adds a shell command'],
  ['Terminal', 'prints for the host'],
]);

/** `traced` are the wires of what the user points at, and `level` is how far down it stands. */
export function ServiceCard(props: { name: string; wires: Wire[]; traced: Wire[]; level?: number }): VNode {
  const { name, wires, traced, level } = props;
  return (
    <span
      class={traced.some(({ service }) => service === name) ? 'service traced' : 'service'}
      data-service={name}
      data-tone={serviceTone(wires.filter(({ service }) => service === name))}
      style={{ top: `${level ?? 0}px` }}
    >
      {name}
      {PURPOSES.has(name) && <small> {PURPOSES.get(name)}</small>}
    </span>
  );
}

/** A bundle's card, with a row for each of its components. `inner` are the services that no other bundle touches. */
export function BundleCard(props: {
  bundle: BundleInfo;
  components: Component[];
  inner: string[];
  traced: Wire[];
}): VNode {
  const { bundle, components, inner, traced } = props;
  const { id, name, version, state } = bundle;
  const isStopped = state === 'stopped';
  return (
    // The order is for the single column of a phone.
    <article
      class={`bundle ${state}`}
      data-tone={bundleTone(bundle, components)}
      data-bundle={name}
      style={{ order: String(id) }}
    >
      <h3>
        {name} {isStopped ? <span class="state">{state}</span> : <small>{version}</small>}
      </h3>
      {isStopped && <p class="reason">To run it again, type in the shell: start {name}</p>}
      <ul>{!isStopped && components.map((component) => componentRow(component, traced))}</ul>
      {!isStopped && components.length === 0 && <p class="inner">It has no components.</p>}
      {inner.length > 0 && <p class="inner">Used only inside: {inner.join(', ')}</p>}
    </article>
  );
}

function componentRow(component: Component, traced: Wire[]): VNode {
  const { name, state, reason } = component;
  const classes = traced.some((wire) => wire.component === name) ? 'component traced' : 'component';
  return (
    <li key={name} class={classes} data-tone={TONES[state]} data-component={name} tabIndex={0}>
      <p>
        <code>{name}</code> <span class="state">{state}</span>
      </p>
      {reason && <p class="reason">{reason}</p>}
      <ul class="wiring">
        {wiresOf(component)
          .filter(({ isHosts }) => !isHosts)
          .map(({ kind, service, isIdle }) => (
            <li data-wire={kind} class={isIdle ? 'idle' : ''}>{`${WORDS[kind]} ${service}`}</li>
          ))}
      </ul>
    </li>
  );
}
