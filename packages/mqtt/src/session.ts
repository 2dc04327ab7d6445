import type { Connection } from '@chat/api/channel';
import type { MqttClient } from 'mqtt';
import type { MqttConfig, Topic } from './config.js';
import type { Notes } from './notes.js';
import type { Requests } from './requests.js';

/** What the parts of one connection share. */
export interface Session {
  readonly config: MqttConfig;
  readonly client: MqttClient;
  readonly hub: Connection<Topic>;
  readonly notes: Notes;
  readonly requests: Requests;
}
