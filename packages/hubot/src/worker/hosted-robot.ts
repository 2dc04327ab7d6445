import type { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { shownPath } from '@chat/api/files';
import { Robot } from 'hubot';
import type { Script } from '../protocol.js';
import { CODE } from '../script-files.js';
import { actAs, actor } from './blame.js';
import { describeFault } from './error-place.js';
import { findPackage, importScript } from './import-script.js';
import { report } from './link.js';
import { log, who } from './output.js';

const ROUTER_METHODS = ['all', 'delete', 'get', 'head', 'options', 'patch', 'post', 'put', 'use'];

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
        this.#broken.add(script);
        reportBroken(describeFault(error, script));
      }
    });
    // Many packages return at once, and find their files in a callback of `fs`.
    while (this.#loading.length > 0 || (!script.file && isReadingFiles()))
      await (this.#loading.shift() ?? sleep(1));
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

  /** Hubot's own stand-in lacks most methods, and names no script. */
  setupNullRouter(): void {
    const warned = new Set<string>();
    const addRoute = (): object => {
      if (!warned.has(who()))
        log('warn', `${who()}: its routes are never called, as the bot has no HTTP server.`);
      warned.add(who());
      return this.router;
    };
    this.router = Object.fromEntries(ROUTER_METHODS.map((method) => [method, addRoute]));
  }

  /** Packages call this for their files, and seldom await it. As in Hubot, one that fails does not stop the others. */
  override loadFile(folder: string, name: string): Promise<unknown> {
    if (!CODE.test(name)) return Promise.resolve();
    const file = join(folder, name);
    const loading = this.#start(pathToFileURL(file).href)
      .then(() => this.parseHelp(file))
      .catch((error: unknown) => reportBroken(describeFault(error, { name: shownPath(file), file })));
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

function reportBroken(problem: string): void {
  report({ type: 'broken', script: who(), problem });
}

function isReadingFiles(): boolean {
  return process.getActiveResourcesInfo().some((resource) => resource.startsWith('FSReq'));
}
