import type { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Robot } from 'hubot';
import type { Script } from '../protocol.js';
import { actAs, actor } from './blame.js';
import { describeFault } from './error-place.js';
import { findPackage, importScript } from './import-script.js';
import { report } from './link.js';
import { log } from './output.js';

/** `once` wraps a handler, and keeps the original as `listener`. */
type Handler = ((...args: unknown[]) => unknown) & { readonly listener?: object };

/** Hubot, taught to tell its scripts apart: by itself it logs a failure, and tells nobody whose it was. */
export class HostedRobot extends Robot {
  readonly #broken = new Set<Script | undefined>();
  readonly #loading: Promise<unknown>[] = [];

  /** Never rejects. A script that fails is reported, and the listeners that it has added hear nothing. */
  async loadScript(script: Script): Promise<void> {
    await actAs({ script }, async () => {
      try {
        await this.#start(script.file ? pathToFileURL(script.file).href : findPackage(script.name));
        if (script.file) this.parseHelp(script.file);
      } catch (error) {
        this.#failed(error);
      }
    });
    while (this.#loading.length > 0) await this.#loading.shift();
  }

  /** The result emits an event so that each handler runs as the script that added it, and fails alone. */
  prepareEvent(emitter: EventEmitter, event: string): (...args: unknown[]) => void {
    const owners = new WeakMap<object, Script | undefined>();
    emitter.on('newListener', (_, handler: object) => owners.set(handler, actor().script));
    return (...args) => {
      for (const handler of emitter.rawListeners(event) as Handler[]) {
        const script = owners.get(handler.listener ?? handler);
        if (!this.#broken.has(script)) void this.#guarded(script, () => handler.apply(emitter, args));
      }
    };
  }

  /** Hubot's own `help` command would keep that word from scripts that answer it, as hubot-help does. */
  leaveHelpToScripts(): void {
    const isAnswered = this.listeners.some(({ regex }) => /\bhelp\b/i.test(String(regex)));
    if (isAnswered) this.commands.unregister('help');
  }

  /** Packages call this for their files, and seldom await it. */
  override loadFile(folder: string, name: string): Promise<unknown> {
    if (!/\.([cm]?js|ts|coffee)$/.test(name)) return Promise.resolve();
    const file = join(folder, name);
    const loading = this.#start(pathToFileURL(file).href)
      .then(() => this.parseHelp(file))
      .catch((error: unknown) => this.#failed(error));
    this.#loading.push(loading);
    return loading;
  }

  override listen(...args: unknown[]): void {
    super.listen(...args);
    this.#claimLastListener();
  }

  override hear(...args: unknown[]): void {
    super.hear(...args);
    this.#claimLastListener();
  }

  override invokeErrorHandlers(error: unknown, response: unknown): void {
    const { script, turn } = actor();
    const problem = describeFault(error, script);
    if (turn) turn.problem ??= problem;
    log('error', `${problem}.`);
    for (const handle of this.errorHandlers) {
      try {
        handle(error, response);
      } catch (failure) {
        log('error', `${describeFault(failure, script)}.`);
      }
    }
  }

  async #start(url: string): Promise<void> {
    const start = await importScript(url);
    await start(this);
  }

  #failed(error: unknown): void {
    const { script } = actor();
    this.#broken.add(script);
    report({ type: 'broken', script: script?.name ?? '', problem: describeFault(error, script) });
  }

  #claimLastListener(): void {
    const { script } = actor();
    const listener = this.listeners.at(-1);
    if (!listener) return;
    const { matcher, callback } = listener;
    listener.matcher = (message) =>
      !this.#broken.has(script) && actAs({ ...actor(), script }, () => matcher.call(listener, message));
    listener.callback = (response) =>
      this.#guarded(script, () => callback.call(listener, response), response);
  }

  #guarded(script: Script | undefined, act: () => unknown, response?: unknown): Promise<unknown> {
    return actAs({ ...actor(), script }, async () => {
      try {
        return await act();
      } catch (error) {
        this.emit('error', error, response);
        return null;
      }
    });
  }
}
