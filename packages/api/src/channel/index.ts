// A new network is a driver
export { defineChannel } from './define-channel.js';
export type { ChannelBundle, Connect } from './define-channel.js';
export type { Driver, Tools } from './contract/driver.js';
export type { Connection, Followed } from './contract/connection.js';
export type {
  History,
  Incoming,
  IncomingFile,
  IncomingQuote,
  IncomingReaction,
} from './contract/incoming.js';
export type { Abilities, Person, Post, Posted, Poster, ReactionChange, Relay } from './contract/poster.js';
export { chosenName } from './contract/names.js';
export type { NameChoice, OtherNames } from './contract/names.js';
export type { Http, HttpAnswer, HttpRequest } from './contract/http.js';
export { EndpointDown, Gone, patiently, Refused, TryAgain } from './contract/failures.js';
export { within } from './within.js';

// Settings
export { channelKeys, channelsOf, oneLine, sharedKeys } from './settings/keys.js';
export type { ChannelSettings } from './settings/keys.js';
export { hides, roomsOf } from './settings/routing.js';
export { checkTls, readPem, readTls, splitAddress, tlsKeys } from './settings/tls.js';

// Ids and text
export { derivedId } from './derived-id.js';
export { fillFormat, frameOf } from './text/format.js';
export { splitText } from './text/split.js';

// What drivers share
export { after, failureBy, isFailure, refuseAfter, unless } from './kit/answers.js';
export type { Meanings } from './kit/answers.js';
export { linesOf } from './kit/lines.js';
export { RecentIds } from './kit/recent-ids.js';
export { baseUrl, foldedChannels } from './kit/settings.js';
export { openSocket } from './kit/socket.js';
export type { Socket } from './kit/socket.js';
export { followStays } from './kit/stay.js';
export type { Stay, Tally } from './kit/stay.js';
