import type { Message } from '../hub/wire.js';
import type { Session } from '../state/session.js';
import type { Timeline } from '../state/timeline.js';

/** What can be done with a message. All but a reply and an edit ask first. */
export type Action = 'reply' | 'edit' | 'react' | 'more' | 'trace' | 'delete' | 'ignore' | 'purge';

/** What every part of the chat gets. */
export interface View {
  readonly session: Session;
  readonly timeline: Timeline;
  readonly act: (action: Action, message: Message) => void;
  /** Does what the user asks for, or says above the box why not. The box then has the focus. */
  readonly obey: (task: () => void) => void;
}
