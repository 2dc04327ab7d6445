// Hubot ships no types. These are the parts that this package uses.
declare module 'hubot' {
  import { EventEmitter } from 'node:events';

  export class User {
    constructor(id: string);
    id: string;
    name: string;
    room?: string;
  }

  export class TextMessage {
    constructor(user: User, text: string, id: string);
    readonly id?: string;
    readonly room?: string;
    /** What a `catchAll` gets has the real message here. */
    readonly message?: TextMessage;
  }

  export interface Envelope {
    /** Some scripts give a user in place of an envelope. */
    readonly id?: string;
    readonly room?: string;
    readonly user?: User;
    readonly message?: TextMessage;
  }

  export interface Listener {
    readonly regex?: RegExp;
    matcher: (message: unknown) => unknown;
    callback: (response: unknown) => unknown;
  }

  export interface Brain extends EventEmitter {
    readonly data: { readonly users: Record<string, User>; readonly _private: object };
    mergeData(data: unknown): void;
    userForId(id: string): User;
  }

  export class Adapter extends EventEmitter {
    constructor(robot: Robot);
    readonly robot: Robot;
  }

  export class Robot {
    constructor(adapter: { use(robot: Robot): Adapter }, httpd: boolean, name: string, alias?: string);
    readonly adapter: Adapter;
    readonly brain: Brain;
    readonly listeners: Listener[];
    readonly errorHandlers: ((error: unknown, response: unknown) => unknown)[];
    readonly commands: { unregister(id: string): void };
    readonly events: EventEmitter;
    logger: object;
    router: object;
    listen(...args: unknown[]): void;
    hear(...args: unknown[]): void;
    emit(event: string, ...args: unknown[]): void;
    invokeErrorHandlers(error: unknown, response: unknown): void;
    receive(message: TextMessage): Promise<unknown>;
    loadAdapter(): Promise<void>;
    loadFile(folder: string, name: string): Promise<unknown>;
    parseHelp(file: string): void;
    run(): Promise<void>;
    shutdown(): void;
  }
}
