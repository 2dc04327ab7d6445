// What the hub reads of Mattermost's objects. Times are the server's, in milliseconds.

export interface User {
  readonly id: string;
  readonly username: string;
  readonly nickname?: string;
  readonly first_name?: string;
  readonly last_name?: string;
}

export interface Reaction {
  readonly user_id: string;
  readonly post_id: string;
  readonly emoji_name: string;
}

export interface Message {
  readonly id: string;
  readonly user_id: string;
  readonly root_id: string;
  /** Set in the copy that keeps an edited post's earlier words. */
  readonly original_id: string;
  readonly create_at: number;
  readonly update_at: number;
  readonly edit_at: number;
  readonly delete_at: number;
  readonly reply_count?: number;
  readonly type: string;
  readonly message: string;
  /** As it was typed, if `message` has pictures that go through the server's proxy, which asks for a login. */
  readonly message_source?: string;
  readonly file_ids?: readonly string[] | null;
  /** Its author may put any JSON here. */
  readonly props?: Readonly<Record<string, unknown>> | null;
  readonly metadata?: {
    readonly files?: readonly { id: string; name: string; size: number; mime_type: string }[];
    readonly reactions?: readonly Reaction[];
  };
}

export interface ServerEvent {
  readonly event: string;
  readonly seq?: number;
  /** A post and a reaction are JSON inside a string. */
  readonly data?: Partial<Record<'post' | 'reaction' | 'channel_id' | 'team_id' | 'user_id', string>> & {
    user?: User;
    config?: object;
    server_time?: number;
  };
  readonly broadcast?: { readonly channel_id?: string };
}
