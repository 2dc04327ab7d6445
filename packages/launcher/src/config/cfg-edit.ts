import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ChatError } from '@chat/api';
import { shownPath } from '@chat/api/files';
import { readText } from '../text-file.js';
import type { Catalogue } from './catalogue.js';
import { editCfg } from './cfg-format.js';
import { cfgFile } from './etc-folder.js';
import { evaluate, keyFor } from './evaluation.js';
import { matchKey } from './schema-keys.js';
import type { Sources } from './sources.js';
import { unknownKey } from './wording.js';

/** One PID's `.cfg`, as `config:set` and `config:delete` change it. An edit that would not work is not written. */
export class CfgEdit {
  readonly #target: ReturnType<Catalogue['lookUp']>;
  readonly #path: string;

  constructor(
    private readonly sources: Sources,
    private readonly catalogue: Catalogue,
    written: string,
  ) {
    this.#target = catalogue.lookUp(written);
    const { pid } = this.#target;
    // The name after ~ is the user's own, and its letter case counts.
    const name = pid.slice(this.#target.declared.pid.length);
    const existing = sources.files.findLast(
      (file) => file.pid.toLowerCase() === pid.toLowerCase() && file.pid.endsWith(name),
    );
    this.#path = existing?.path ?? join(sources.options.etc, `${pid}.cfg`);
  }

  async set(values: Readonly<Record<string, string>>): Promise<void> {
    const { declared } = this.#target;
    const changes = new Map<string, string>();
    for (const [written, value] of Object.entries(values)) {
      const key = keyFor(declared, written);
      if (!key)
        throw new ChatError('INVALID_SETTING', `${unknownKey(declared, written)} Nothing was changed.`);
      changes.set(key.path.join('.'), value);
    }
    await this.#write(editCfg(this.#text(), changes, this.#spell));
  }

  async delete(keys: readonly string[]): Promise<void> {
    const file = shownPath(this.#path);
    if (!existsSync(this.#path)) {
      throw new ChatError(
        'NOT_IN_CFG',
        `There is no ${file}. "config:list" shows where each setting comes from.`,
      );
    }
    if (keys.length === 0) return rmSync(this.#path);
    const text = this.#text();
    const present = cfgFile(this.#path, () => text).assignments.map(({ key }) => this.#spell(key));
    const absent = keys.find((key) => !present.includes(this.#spell(key)));
    if (absent !== undefined)
      throw new ChatError('NOT_IN_CFG', `${file} does not set "${absent}". Nothing was changed.`);
    await this.#write(editCfg(text, new Map(keys.map((key) => [key, undefined])), this.#spell));
  }

  /** Letter case counts only in a name of the user's, and the schema knows where those stand. */
  readonly #spell = (key: string): string => {
    const { keys = [] } = this.#target.declared;
    return matchKey(keys, key)?.path.join('.') ?? key.toLowerCase();
  };

  #text(): string {
    return existsSync(this.#path) ? readText(this.#path) : '';
  }

  async #write(text: string): Promise<void> {
    const { pid, declared } = this.#target;
    const files = [
      ...this.sources.files.filter(({ path }) => path !== this.#path),
      cfgFile(this.#path, () => text),
    ];
    const assignments = this.sources.gather(this.catalogue, files).byPid.get(pid)?.assignments ?? [];
    const { problems } = await evaluate(declared, assignments);
    if (problems.length > 0)
      throw new ChatError('INVALID_SETTING', `${problems.join(' ')} Nothing was changed.`);
    mkdirSync(dirname(this.#path), { recursive: true });
    const { default: writeFile } = await import('write-file-atomic');
    // A file keeps its mode, and any link to it. A new one is private, as it may hold secrets.
    await writeFile(this.#path, text, existsSync(this.#path) ? {} : { mode: 0o600 });
  }
}
