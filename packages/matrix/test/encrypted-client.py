"""Bob in an encrypted room, through matrix-nio and olm. It says each line of its input, and prints each of the hub's events as JSON."""
import asyncio, io, json, sys
import nio

server, password, room, store = sys.argv[1:]
PICTURE = bytes(range(256)) * 8


def checked(response):
    assert not isinstance(response, nio.ErrorResponse), response
    return response


async def main():
    client = nio.AsyncClient(server, "@bob:hs.test", store_path=store)
    checked(await client.login(password))

    async def show(_, event):
        if event.sender != "@hub:hs.test":
            return
        seen = {"kind": type(event).__name__, "body": getattr(event, "body", None)}
        if isinstance(event, nio.RoomEncryptedImage):
            name, media = event.url.removeprefix("mxc://").split("/")
            answer = await client.send("GET", f"/_matrix/client/v1/media/download/{name}/{media}?access_token={client.access_token}")
            opened = nio.crypto.decrypt_attachment(await answer.read(), event.key["k"], event.hashes["sha256"], event.iv)
            seen["bytes"] = opened.hex()
        print(json.dumps(seen), flush=True)

    async def content_of(line):
        if line != "picture":
            return {"msgtype": "m.text", "body": line}
        upload, keys = await client.upload(io.BytesIO(PICTURE), "image/png", "bob.png", encrypt=True, filesize=len(PICTURE))
        return {"msgtype": "m.image", "body": "bob.png", "file": {**keys, "url": checked(upload).content_uri}}

    client.add_event_callback(show, (nio.RoomMessage, nio.RoomEncryptedMedia, nio.MegolmEvent, nio.BadEvent))
    checked(await client.sync())
    checked(await client.keys_upload())
    syncing = asyncio.create_task(client.sync_forever(10_000, {"room": {"timeline": {"limit": 100}}}))
    print(json.dumps({"kind": "ready"}), flush=True)
    while line := (await asyncio.to_thread(sys.stdin.readline)).strip():
        # A new key for each message, so that keys are under way whenever the hub is killed.
        if room in client.olm.outbound_group_sessions:
            client.invalidate_outbound_session(room)
        checked(await client.room_send(room, "m.room.message", await content_of(line), ignore_unverified_devices=True))
    syncing.cancel()
    await client.close()


asyncio.run(main())
