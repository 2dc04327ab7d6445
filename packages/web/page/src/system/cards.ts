import type { BundleInfo } from '@chat/api';
import { html } from '../dom.js';
import { bundleTone, serviceTone, type Component, TONES, type Wire, wiresOf } from './wiring.js';

const WORDS: Readonly<Record<Wire['kind'], string>> = {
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
  ['ChatFiles', 'stores files'],
  ['FileHost', 'gives files a link'],
  ['EndpointStore', 'keeps positions'],
  ['EndpointHealth', 'says up or down'],
  ['Command', 'adds a shell command'],
  ['Terminal', 'prints for the host'],
]);

export function serviceView(name: string, wires: readonly Wire[]): HTMLElement {
  const purpose = PURPOSES.get(name);
  const tone = serviceTone(wires.filter(({ service }) => service === name));
  return html(
    'span',
    { class: 'service', 'data-service': name, 'data-tone': tone },
    name,
    purpose && html('small', {}, ` ${purpose}`),
  );
}

/** A bundle's card, with a row for each of its components. */
export function bundleView(
  bundle: BundleInfo,
  components: readonly Component[],
  innerServices: readonly string[],
): HTMLElement {
  const { id, name, version, state } = bundle;
  const isStopped = state === 'stopped';
  const card = html(
    'article',
    { class: `bundle ${state}`, 'data-tone': bundleTone(bundle, components), 'data-bundle': name },
    html(
      'h3',
      {},
      name,
      ' ',
      isStopped ? html('span', { class: 'state' }, state) : html('small', {}, version),
    ),
    isStopped
      ? html('p', { class: 'reason' }, `To run it again, type in the shell: start ${name}`)
      : html('ul', {}, ...components.map(componentView)),
    !isStopped && components.length === 0 && html('p', { class: 'inner' }, 'It has no components.'),
    innerServices.length > 0 &&
      html('p', { class: 'inner' }, `Used only inside: ${innerServices.join(', ')}`),
  );
  // For the single column of a phone.
  card.style.order = String(id);
  return card;
}

function componentView(component: Component): HTMLElement {
  const { name, state, reason } = component;
  const wires = wiresOf(component).filter(({ isHosts }) => !isHosts);
  return html(
    'li',
    { class: 'component', 'data-tone': TONES[state], 'data-component': name, tabindex: 0 },
    html('p', {}, html('code', {}, name), ' ', html('span', { class: 'state' }, state)),
    reason && html('p', { class: 'reason' }, reason),
    html(
      'ul',
      { class: 'wiring' },
      ...wires.map(({ kind, service, isIdle }) =>
        html('li', { 'data-wire': kind, class: isIdle ? 'idle' : '' }, `${WORDS[kind]} ${service}`),
      ),
    ),
  );
}
