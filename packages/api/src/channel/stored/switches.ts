import { CONFIGURED } from '../../endpoint-store.js';
import type { ChannelSettings } from '../settings/keys.js';
import type { Values } from './values.js';

/** What is saved of one channel. */
interface Switch {
  readonly direction: ChannelSettings['direction'];
  /** Its reading was switched on, and it has not been up since. */
  readonly wasOff?: boolean | undefined;
}

/**
 * Remembers which way the operator had switched each channel, to tell that from a stop or an outage. It also remembers
 * the network's lasting ids, so that a channel stays the same endpoint when the settings come to name it by its id.
 */
export class Switches {
  /** Undefined while nothing is known of an earlier run. */
  #switches: Map<string, Switch> | undefined;
  /** For each lasting id, the name in its endpoint's id. */
  #names = new Map<string, string>();
  #isLoaded = false;

  constructor(
    private readonly values: Values,
    private readonly scope: string,
    private readonly pid: string,
  ) {}

  /** Reads what the journal has, the first time that this is possible. */
  async load(): Promise<void> {
    const { values } = this;
    if (!values.hasJournal || this.#isLoaded) return;
    try {
      const saved = JSON.parse((await values.get(this.scope, 'channels')) ?? '{}') as {
        switches?: [string, Switch][];
        names?: [string, string][];
      };
      const wasRemoved = (await values.get(CONFIGURED, this.pid)) === 'no';
      if (saved.switches) this.#switches = new Map(wasRemoved ? [] : saved.switches);
      this.#names = new Map([...this.#names, ...(saved.names ?? [])]);
      this.#isLoaded = true;
    } catch {
      // The broker reports a failing journal.
    }
  }

  /** The name that the endpoint of a channel has had so far. */
  nameOf(channel: string): string {
    return this.#names.get(channel) ?? channel;
  }

  idsOf(name: string): string[] {
    return [...this.#names].filter(([, other]) => other === name).map(([id]) => id);
  }

  identify(name: string, id: string): void {
    if (this.#names.get(id) === name) return;
    // A name that has passed to another channel no longer stands for the earlier one.
    for (const other of this.idsOf(name)) this.#names.delete(other);
    this.#names.set(id, name);
    void this.#save();
  }

  wasOff(name: string): boolean {
    return this.#switches?.get(name)?.wasOff === true;
  }

  cameUp(name: string): void {
    const known = this.#switches?.get(name);
    if (!known?.wasOff) return;
    this.#switches?.set(name, { direction: known.direction });
    void this.#save();
  }

  /** Notes how the channels are switched now. First it calls `switched` for each that begins to read, or ends writing. */
  async set(
    directions: ReadonlyMap<string, Switch['direction']>,
    switched: (name: string, how: 'reads' | 'ends writing') => Promise<void>,
  ): Promise<void> {
    await this.load();
    const switches = new Map<string, Switch>();
    for (const [name, direction] of directions) {
      const before = this.#switches?.get(name);
      const begins =
        this.#switches !== undefined && direction !== 'out' && (before?.direction ?? 'out') === 'out';
      if (begins) await switched(name, 'reads');
      if (direction === 'in' && before && before.direction !== 'in') await switched(name, 'ends writing');
      switches.set(name, { direction, wasOff: begins || before?.wasOff });
    }
    this.#switches = switches;
    await this.#save();
  }

  async #save(): Promise<void> {
    if (!this.#isLoaded) return;
    const saved = JSON.stringify({
      switches: this.#switches && [...this.#switches],
      names: [...this.#names],
    });
    await this.values.set(this.scope, 'channels', saved);
    await this.values.set(CONFIGURED, this.pid, 'yes');
  }
}
