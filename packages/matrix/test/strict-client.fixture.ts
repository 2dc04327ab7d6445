import { randomUUID } from 'node:crypto';
import * as sdk from '@matrix-org/matrix-sdk-crypto-wasm';
import { SerialQueue } from '@chat/api';

const SILENT = { debug() {}, info() {}, warn() {}, error() {} };
const PATHS = {
  [sdk.RequestType.KeysUpload]: '/keys/upload',
  [sdk.RequestType.KeysQuery]: '/keys/query',
  [sdk.RequestType.KeysClaim]: '/keys/claim',
  [sdk.RequestType.SignatureUpload]: '/keys/signatures/upload',
};

/** A member with an identity, who neither shares keys with nor reads a device that its owner has not signed. */
export async function startStrictClient(fake, user, room = fake.room) {
  await sdk.initAsync();
  const token = fake.api.issueToken(user, 'STRICT');
  const olm = await sdk.OlmMachine.initialize(
    new sdk.UserId(user),
    new sdk.DeviceId('STRICT'),
    undefined,
    undefined,
    SILENT,
  );
  const turns = new SerialQueue();
  const ids = (users = []) => users.map((id) => new sdk.UserId(id));
  const members = async () => Object.keys((await ask('GET', `/rooms/${room}/joined_members`)).joined);
  let since;

  async function ask(method, path, body = '') {
    const url = new URL(`/_matrix/client/v3${path}`, fake.url);
    const headers = { authorization: `Bearer ${token}` };
    return JSON.parse(
      JSON.stringify(await fake.api.answer({ method, url, headers, body: Buffer.from(body) })),
    );
  }

  async function send(request) {
    const answer = await (request.txn_id
      ? ask('PUT', `/sendToDevice/${request.event_type}/${request.txn_id}`, request.body)
      : ask('POST', PATHS[request.type], request.body));
    if (request.id) await olm.markRequestAsSent(request.id, request.type, JSON.stringify(answer));
  }

  async function sync() {
    const answer = await ask('GET', since ? `/sync?since=${since}` : '/sync');
    since = answer.next_batch;
    const counts = new Map(Object.entries(answer.device_one_time_keys_count));
    await olm.updateTrackedUsers(ids(await members()));
    await olm.receiveSyncChanges('[]', new sdk.DeviceLists(ids(answer.device_lists?.changed)), counts);
    for (const request of await olm.outgoingRequests()) await send(request);
    await olm.receiveSyncChanges(
      JSON.stringify(answer.to_device?.events ?? []),
      new sdk.DeviceLists(),
      new Map(),
    );
  }

  fake.rooms.join(room, user);
  const identity = await olm.bootstrapCrossSigning(true);
  await send(identity.uploadKeysRequest);
  await ask('POST', '/keys/device_signing/upload', identity.uploadSigningKeysRequest.body);
  await send(identity.uploadSignaturesRequest);

  const encrypt = (content, type = 'm.room.message') =>
    turns.run(async () => {
      await sync();
      const claim = await olm.getMissingSessions(ids(await members()));
      if (claim) await send(claim);
      const settings = new sdk.EncryptionSettings();
      settings.sharingStrategy = sdk.CollectStrategy.identityBasedStrategy();
      for (const share of await olm.shareRoomKey(new sdk.RoomId(room), ids(await members()), settings))
        await send(share);
      return olm.encryptRoomEvent(new sdk.RoomId(room), type, JSON.stringify(content));
    });

  async function decrypt(event) {
    const settings = new sdk.DecryptionSettings(sdk.TrustRequirement.CrossSigned);
    return olm.decryptRoomEvent(JSON.stringify(event), new sdk.RoomId(room), settings).then(
      (decrypted) => ({ id: event.event_id, ...JSON.parse(decrypted.event).content }),
      (error) => ({ unreadable: error.description }),
    );
  }

  return {
    olm,
    /** Resolves to the event's id. */
    async say(body, more = {}, type = undefined) {
      const sealed = await encrypt({ msgtype: 'm.text', body, ...more }, type);
      return (await ask('PUT', `/rooms/${room}/send/m.room.encrypted/${randomUUID()}`, sealed)).event_id;
    },
    /** The next message has a new key. */
    rotate: () => olm.invalidateGroupSession(new sdk.RoomId(room)),
    /** The content of each of a member's encrypted events. */
    read: (sender) =>
      turns.run(async () => {
        const events = fake.rooms.stream.filter(
          (event) => event.room_id === room && event.sender === sender && event.content.ciphertext,
        );
        await sync();
        return Promise.all(events.map(decrypt));
      }),
    sealFile(bytes) {
      const sealed = sdk.Attachment.encrypt(bytes);
      const url = fake.api.addMedia('application/octet-stream', sealed.encryptedData);
      return { ...JSON.parse(sealed.mediaEncryptionInfo), url };
    },
    openFile: (file) =>
      Buffer.from(
        sdk.Attachment.decrypt(
          new sdk.EncryptedAttachment(fake.api.media.get(file.url).bytes, JSON.stringify(file)),
        ),
      ),
  };
}
