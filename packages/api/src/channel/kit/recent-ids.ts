import type { Stay } from './stay.js';

/** The ids of a channel's newest posts, saved with its position. A history does not tell what was deleted, but lacks it. */
export class RecentIds {
  ids: readonly string[] = [];

  constructor(
    private readonly stay: Stay,
    private readonly key: string,
    readonly most: number,
  ) {}

  async load(): Promise<void> {
    this.ids = (await this.stay.connection.positions.get(this.key))?.match(/\S+/g) ?? [];
  }

  add(id: string): void {
    if (!this.ids.includes(id)) this.#save([...this.ids, id].slice(-this.most));
  }

  remove(id: string): void {
    this.#save(this.ids.filter((other) => other !== id));
  }

  #save(ids: readonly string[]): void {
    this.stay.save(this.key, ids.join(' '));
    this.ids = ids;
  }
}
