"""Talks to the hub as bob through matrix-nio, and prints what nio makes of the hub's events, as JSON."""
import asyncio, io, json, sys
import nio

server, password, alias = sys.argv[1:]


def checked(response):
    assert not isinstance(response, nio.ErrorResponse), response
    return response


async def main():
    client = nio.AsyncClient(server, "@bob:hs.test")
    try:
        checked(await client.login(password))
        room = checked(await client.join(alias)).room_id
        start = checked(await client.sync()).next_batch

        async def send(content):
            return checked(await client.room_send(room, "m.room.message", content)).event_id

        first = await send({"msgtype": "m.text", "body": "teh"})
        await send({
            "msgtype": "m.text", "body": "* the",
            "m.new_content": {"msgtype": "m.text", "body": "the"},
            "m.relates_to": {"rel_type": "m.replace", "event_id": first},
        })
        upload, _ = await client.upload(io.BytesIO(b"hello"), "text/plain", "note.txt", filesize=5)
        note = await send({"msgtype": "m.file", "body": "note.txt", "url": checked(upload).content_uri})

        seen = []
        while not any(isinstance(event, nio.RedactionEvent) for event in seen):
            joined = checked(await client.sync(timeout=10_000)).rooms.join
            events = joined[room].timeline.events if room in joined else []
            seen += [event for event in events if event.sender == "@hub:hs.test"]
        past = checked(await client.room_messages(room, start, direction=nio.MessageDirection.front, limit=1))
        checked(await client.room_redact(room, note))
        shown = [{"kind": type(event).__name__, **event.source["content"]} for event in seen]
        print(json.dumps({"first": first, "past": [event.body for event in past.chunk], "seen": shown}))
    finally:
        await client.close()


asyncio.run(main())
