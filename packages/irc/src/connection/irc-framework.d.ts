// irc-framework has no types. These describe the two modules that are used, which prepare.js puts into the package. The
// main module is left out, because it also loads its own transport, with a SOCKS client and iconv-lite.
declare module '#irc-framework/client' {
  export interface Line {
    readonly tags: Record<string, string | undefined>;
    readonly prefix: string;
    /** Empty if the line is the server's own. */
    readonly nick: string;
    readonly ident: string;
    readonly hostname: string;
    readonly command: string;
    params: readonly string[];
  }

  /** What a user did. `time` is the server's, where it has `server-time`. */
  export interface UserEvent extends Pick<Line, 'nick' | 'ident' | 'hostname' | 'tags'> {
    readonly time?: number;
  }

  export interface TextEvent extends UserEvent {
    readonly target: string;
    readonly message: string;
  }

  interface Events {
    'sasl failed': { readonly reason: string; readonly message?: string };
    'server options': unknown;
    privmsg: TextEvent;
    notice: TextEvent;
    action: TextEvent;
    tagmsg: Omit<TextEvent, 'message'>;
    join: UserEvent & { readonly channel: string };
    part: UserEvent & { readonly channel: string; readonly message: string };
    kick: UserEvent & { readonly channel: string; readonly kicked: string; readonly message: string };
    quit: UserEvent & { readonly message: string };
    nick: UserEvent & { readonly new_nick: string };
    topic: UserEvent & { readonly channel: string; readonly topic: string };
    mode: { readonly target: string };
    channel_redirect: { readonly from: string; readonly to: string };
    registered: { readonly nick: string };
    /** Added by our subclass: each live line and each deletion, before the library has it. */
    line: Line;
    /** Added likewise: the server has finished a replay of this IRC channel's history. */
    replayed: string;
  }

  type RawMiddleware = (command: string, line: Line, raw: string, client: Client, next: () => void) => void;

  export default class Client {
    readonly network: {
      /** The name in front of the welcome. */
      readonly server: string;
      /** ISUPPORT. */
      readonly options: Record<string, string | undefined> & { PREFIX?: readonly { symbol: string }[] };
      readonly cap: {
        readonly negotiating: boolean;
        readonly requested: readonly string[];
        readonly available: ReadonlyMap<string, string>;
        isEnabled(name: string): boolean;
      };
      supportsTag(name: string): boolean;
    };
    requestCap(names: readonly string[]): void;
    readonly raw_middleware: { use(middleware: RawMiddleware): void };
    connect(options: object): void;
    on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): this;
    emit<Name extends keyof Events>(name: Name, event: Events[Name]): void;
  }
}

declare module '#irc-framework/messagetags' {
  export function encode(tags: Record<string, string>): string;
}
