import { describeError } from '@chat/api';
import { EndpointDown, Refused } from '@chat/api/channel';
import { ErrorWithReasonCode } from 'mqtt';
import type { Session } from '../session.js';

const QUOTA_EXCEEDED = 151;

/** Publishes within what the server has said it can do. It fails as the engine expects of a `Relay`. */
export async function publish(
  { client, requests }: Session,
  topic: string,
  payload: string,
  wanted: { readonly qos: number; readonly retain?: boolean },
): Promise<void> {
  const { maximumQoS = 2, retainAvailable = true } = client.serverProperties ?? {};
  const qos = Math.min(wanted.qos, maximumQoS) as 0 | 1 | 2;
  const retain = retainAvailable && wanted.retain === true;
  try {
    await requests.make(`a message to ${topic}`, () => client.publishAsync(topic, payload, { qos, retain }));
  } catch (error) {
    // What a lost connection reports is no refusal.
    if (error instanceof EndpointDown || !client.connected || client.disconnecting) throw error;
    const isForNow = error instanceof ErrorWithReasonCode && error.code === QUOTA_EXCEEDED;
    throw isForNow ? new EndpointDown(describeError(error)) : new Refused(describeError(error));
  }
}
