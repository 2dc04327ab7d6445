// What the hub reads of Mattermost's objects. Times are the server's, in milliseconds.
import type { Post, PostMetadata } from '@mattermost/types/posts';
import type { UserProfile } from '@mattermost/types/users';

export type { Reaction } from '@mattermost/types/reactions';
export type User = Pick<UserProfile, 'id' | 'username'> & Partial<UserProfile>;

/** The server leaves out more than its types say, and a post's author may put any JSON into `props`. */
export interface Message extends Omit<Post, 'type' | 'props' | 'metadata'> {
  readonly type: string;
  readonly props?: Post['props'] | null;
  readonly metadata?: Partial<PostMetadata>;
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
