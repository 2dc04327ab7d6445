import type { BundleInfo } from '@chat/api';
import type { VNode } from 'preact';
import { classes } from '../classes.js';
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
      class={classes('service', { traced: traced.some(({ service }) => service === name) })}
      data-service={name}
      data-tone={serviceTone(wires.filter(({ service }) => service === name))}
      style={{ top: `${level ?? 0}px` }}
    >
      {name}
      {PURPOSES.has(name) && <small> {PURPOSES.get(name)}</small>}
    </span>
  );
}

/** `inner` are the services that no other bundle touches. */
type Card = BundleInfo & { components: Component[]; inner: string[]; traced: Wire[] };

/** A bundle's card, with a row for each of its components. */
export function BundleCard({ id, name, version, state, components, inner, traced }: Card): VNode {
  const isStopped = state === 'stopped';
  const tone = isStopped ? 'off' : bundleTone(components);
  return (
    // The order is for the single column of a phone.
    <article class={`bundle ${state}`} data-tone={tone} data-bundle={name} style={{ order: String(id) }}>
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
  const style = classes('component', { traced: traced.some((wire) => wire.component === name) });
  const wires = wiresOf(component).filter(({ isHosts }) => !isHosts);
  return (
    <li key={name} class={style} data-tone={TONES[state]} data-component={name} tabIndex={0}>
      <p>
        <code>{name}</code> <span class="state">{state}</span>
      </p>
      {reason && <p class="reason">{reason}</p>}
      <ul class="wiring">
        {wires.map(({ kind, service, isIdle }) => (
          <li data-wire={kind} class={isIdle ? 'idle' : ''}>{`${WORDS[kind]} ${service}`}</li>
        ))}
      </ul>
    </li>
  );
}
