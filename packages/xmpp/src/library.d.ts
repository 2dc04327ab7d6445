// The part of @xmpp/client 0.14.0 that is used, some of it private. That is why its version is pinned.
declare module '@xmpp/client' {
  import type { EventEmitter } from 'node:events';
  import type { Socket } from 'node:net';

  export interface Element {
    name: string;
    children: unknown[];
    readonly attrs: Readonly<Record<string, string | undefined>>;
    is(name: string, xmlns?: string): boolean;
    getChild(name: string, xmlns?: string): Element | undefined;
    getChildren(name: string, xmlns?: string): Element[];
    getChildElements(): Element[];
    getChildText(name: string, xmlns?: string): string | null;
    text(): string;
    toString(): string;
  }

  export function xml(
    name: string,
    attrs?: Record<string, string | number | undefined>,
    ...children: (Element | string | undefined | false)[]
  ): Element;

  export interface Client extends EventEmitter {
    readonly socket: Socket | null;
    readonly status: string;
    readonly reconnect: { stop(): void };
    readonly iqCaller: {
      request(iq: Element): Promise<Element>;
      readonly handlers: Map<string, { reject(error: Error): void }>;
    };
    connect(service: string): Promise<unknown>;
    open(options: { domain: string }): Promise<unknown>;
    restart(): Promise<unknown>;
    sendReceive(element: Element): Promise<Element>;
    isSecure(): boolean;
    _onData(data: Buffer | string): void;
    _onSeeOtherHost(error: Error): void;
    _attachSocket(socket: Socket): void;
    _detachSocket(): void;
  }

  export type Authenticate = (login: Record<'username' | 'password', string>, way: string) => Promise<void>;

  export function client(options: {
    domain: string;
    timeout: number;
    credentials(authenticate: Authenticate, mechanisms: string[]): Promise<void>;
  }): Client;
}
