import { expect } from '@jest/globals';
import { ChatBroker, type Settings } from '@chat/api';
import broker from '@chat/broker';
import { describeWith, type IrcClient, type Server, startInspircd, startNgircd } from '@chat/rig';
import { startHub, type TestHub, until } from '@chat/testkit';
import irc from '../src/index.js';

export type StartServer = (options?: { port?: number; defaultLimits?: boolean }) => Promise<Server>;

/** Runs a suite against each real server. */
export function onBothServers(title: string, suite: (start: StartServer, name: string) => void) {
  describeWith(['ngircd'], `${title}, on ngircd`, () => suite(startNgircd, 'ngircd'));
  describeWith(['inspircd'], `${title}, on InspIRCd`, () => suite(startInspircd, 'inspircd'));
}

/** Settings for a loopback server, with no pacing and a quick rejoin. */
export function fast(port: number, more: Settings = {}): Settings {
  return { server: '127.0.0.1', port, floodDelay: 0, rejoinSeconds: 0.2, ...more };
}

export function startIrcHub(settings: Settings) {
  return startHub({ bundles: { broker, irc }, config: { 'connector.irc': settings } });
}

/** A hub that has joined all its IRC channels. */
export async function joinedHub(settings: Settings) {
  const hub = await startIrcHub(settings);
  await allUp(hub);
  return hub;
}

export function ircEndpoints(hub: TestHub) {
  const { endpoints } = hub.get(ChatBroker).status();
  return endpoints.filter(({ id }) => id.startsWith('irc://'));
}

export function statusOf(hub: TestHub, channel = '#osgichat') {
  return ircEndpoints(hub).find(({ id }) => id.endsWith(channel));
}

export function allUp(hub: TestHub, count?: number) {
  return until(() => {
    const present = ircEndpoints(hub).filter(({ state }) => state !== 'away');
    expect(present.map(({ state, reason }) => reason ?? state)).toEqual(
      Array(count ?? (present.length || 1)).fill('up'),
    );
  });
}

export function isDown(hub: TestHub, reason: RegExp, channel?: string) {
  const expected = { state: 'down', reason: expect.stringMatching(reason) };
  return until(() => expect(statusOf(hub, channel)).toMatchObject(expected));
}

export function hears(client: IrcClient, texts: string[], channel?: string, timeoutMs?: number) {
  return until(() => expect(client.texts(channel)).toEqual(texts), timeoutMs);
}

export function holds(inbox: readonly { message: string }[], texts: string[]) {
  return until(() => expect(inbox.map(({ message }) => message)).toEqual(texts));
}

export async function setMode(operator: IrcClient, mode: string, channel = '#osgichat') {
  const from = operator.lines.length;
  operator.write(`MODE ${channel} ${mode}`);
  await operator.sees(` MODE ${channel} `, from);
}

export function numbered(count: number, prefix = 'line ') {
  return Array.from({ length: count }, (_, index) => `${prefix}${index + 1}`);
}

export function fromTester(texts: string[]) {
  return texts.map((text) => `<tester> ${text}`);
}
