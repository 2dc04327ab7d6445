// A new network is a driver
export { defineChannel } from './define-channel.js';
export type { ChannelBundle, Connect } from './define-channel.js';
export type { Connection, Driver, Incoming, IncomingFile, Post, Posted, Poster, Relay } from './driver.js';
export { EndpointDown, Refused, TryAgain } from './failures.js';
export { within } from './within.js';

// Settings
export { channelKeys, channelsOf, sharedKeys } from './settings/keys.js';
export type { ChannelSettings } from './settings/keys.js';
export { hides, roomsOf } from './settings/routing.js';
export { checkTls, readPem, readTls, splitAddress, tlsKeys } from './settings/tls.js';

// Parts, for a channel that does its own sending
export { derivedId } from './derived-id.js';
export { createIgnore } from './in/ignore.js';
export { LoopBreaker } from './in/loop-breaker.js';
export { Positions } from './in/positions.js';
export { fillFormat, frameOf } from './text/format.js';
export { splitText } from './text/split.js';
