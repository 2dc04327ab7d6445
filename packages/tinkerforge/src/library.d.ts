// The vendor's package has no types. These cover what we use, private parts included, so its
// version is pinned.

declare module 'tinkerforge/lib/IPConnection.js' {
  import type { Socket } from 'node:net';

  /** The vendor's object for one device. Its methods take a success and a failure callback last. */
  export interface Bricklet {
    readonly [method: string]: unknown;
    /** Private. */
    readonly expectedResponses: { timeout: NodeJS.Timeout }[];
    setResponseExpectedAll(expected: boolean): void;
    on(callback: number, handler: (...args: number[]) => unknown): void;
  }

  export default class IPConnection {
    static readonly CALLBACK_ENUMERATE: number;
    setAutoReconnect(enabled: boolean): void;
    setTimeout(ms: number): void;
    connect(host: string, port: number): void;
    authenticate(secret: string, done: () => void, failed: (code: number) => void): void;
    enumerate(): void;
    on(callback: number, handler: (...args: never[]) => void): void;
    /** Private. */
    readonly socket: { readonly socket: Socket };
    /** Private. */
    readonly brickd: Bricklet;
    /** Private. */
    handleIncomingData: (data: Buffer) => void;
  }
}

declare module 'tinkerforge/lib/Bricklet*' {
  import type { Bricklet, default as IPConnection } from 'tinkerforge/lib/IPConnection.js';

  const BrickletClass: {
    readonly DEVICE_IDENTIFIER: number;
    new (uid: string, connection: IPConnection): Bricklet;
  };
  export default BrickletClass;
}
