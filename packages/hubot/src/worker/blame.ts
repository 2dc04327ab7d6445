// Keeps track of whose code is running, in shared memory, so that the keeper can name a script that hangs.
import { createHook, executionAsyncResource } from 'node:async_hooks';
import { type Script, SLOT } from '../protocol.js';
import { setup } from './link.js';

/** The handling of one message. */
export interface Turn {
  problem?: string;
}

/** On whose behalf code runs. Timers, promises and sockets inherit it from the code that made them. */
interface Actor {
  readonly script?: Script | undefined;
  readonly turn?: Turn | undefined;
}

const NOBODY: Actor = {};
const makers = new WeakMap<object, Actor>();
let current = NOBODY;

export function actor(): Actor {
  return current;
}

export function actAs<T>(who: Actor, act: () => T): T {
  const before = current;
  become(who);
  try {
    return act();
  } finally {
    become(before);
  }
}

export function becomeMakerOf(resource: object): void {
  become(makers.get(resource) ?? NOBODY);
}

/** `AsyncLocalStorage` would know the same, but only when asked, and a thread that hangs cannot be asked. */
export function trackActors(): void {
  createHook({
    init: (_id, _type, _trigger, resource) => void makers.set(resource, current),
    before: () => becomeMakerOf(executionAsyncResource()),
  }).enable();
}

function become(who: Actor): void {
  current = who;
  Atomics.store(setup.vitals, SLOT.script, who.script ? setup.scripts.indexOf(who.script) + 1 : 0);
  Atomics.store(setup.vitals, SLOT.isAnswering, who.turn ? 1 : 0);
}
