import type { HealthReporter } from '@chat/api';
import type { LoopBreaker } from '@chat/api/channel';
import type { IrcHost } from '../host.js';
import type { ChannelSettings } from '../settings.js';
import type { Twins } from './twins.js';

/** What the parts of one IRC channel share. */
export interface ChannelContext {
  /** They change while the hub runs. */
  readonly settings: ChannelSettings;
  readonly host: IrcHost;
  readonly health: HealthReporter;
  readonly twins: Twins;
  readonly loops: LoopBreaker;
}
