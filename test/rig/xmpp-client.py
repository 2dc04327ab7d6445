"""An XMPP client that shares no code with the hub. It reads commands and writes events, one JSON object a line."""
import asyncio
import json
import sys

from slixmpp import ClientXMPP
from slixmpp.xmlstream.handler import Callback
from slixmpp.xmlstream.matcher import MatchXPath

user, password, port = sys.argv[1:]
client = ClientXMPP(f"{user}@localhost", password)
client["feature_mechanisms"].unencrypted_scram = True
# Up here, because the event loop holds a reader only weakly.
commands = asyncio.StreamReader(limit=2**22, loop=client.loop)


def emit(**event):
    print(json.dumps(event), flush=True)


def attribute(stanza, path, name):
    found = stanza.xml.find(path)
    return None if found is None else found.get(name)


def on_message(stanza):
    reactions = stanza.xml.find("{urn:xmpp:reactions:0}reactions")
    mentions = stanza.xml.findall("{urn:xmpp:reference:0}reference")
    emit(
        event="message",
        room=stanza["from"].bare,
        nick=stanza["from"].resource,
        type=stanza["type"],
        ownId=stanza["id"],
        id=attribute(stanza, "{urn:xmpp:sid:0}stanza-id", "id"),
        text=stanza["body"],
        replyTo=attribute(stanza, "{urn:xmpp:reply:0}reply", "id"),
        replaces=attribute(stanza, "{urn:xmpp:message-correct:0}replace", "id"),
        retracts=attribute(stanza, "{urn:xmpp:message-retract:1}retract", "id"),
        moderates=attribute(stanza, "{urn:xmpp:fasten:0}apply-to", "id"),
        reactsTo=None if reactions is None else reactions.get("id"),
        emoji=None if reactions is None else [reaction.text for reaction in reactions],
        spoiler=stanza.xml.findtext("{urn:xmpp:spoiler:0}spoiler"),
        unstyled=stanza.xml.find("{urn:xmpp:styling:0}unstyled") is not None,
        mentions=[[each.get("uri"), stanza["body"][int(each.get("begin")) : int(each.get("end"))]] for each in mentions],
        url=stanza.xml.findtext("{jabber:x:oob}x/{jabber:x:oob}url"),
    )


def on_presence(stanza):
    emit(
        event="presence",
        room=stanza["from"].bare,
        nick=stanza["from"].resource,
        type=stanza["type"],
        id=attribute(stanza, "{urn:xmpp:occupant-id:0}occupant-id", "id"),
    )


def on_answer(stanza):
    slot = "{urn:xmpp:http:upload:0}"
    emit(
        event="answer",
        ownId=stanza["id"],
        type=stanza["type"],
        url=attribute(stanza, f"{slot}slot/{slot}get", "url"),
        text=stanza.xml.findtext(f"{slot}slot/{slot}put/{slot}header"),
    )


async def obey(_):
    emit(event="online")
    await client.loop.connect_read_pipe(lambda: asyncio.StreamReaderProtocol(commands), sys.stdin)
    async for line in commands:
        client.send_raw(json.loads(line))
    client.loop.stop()


for name, handler in [("message", on_message), ("presence", on_presence), ("iq", on_answer)]:
    client.register_handler(Callback(name, MatchXPath("{jabber:client}" + name), handler))
client.add_event_handler("session_start", obey)
client.connect(("127.0.0.1", int(port)), force_starttls=False, disable_starttls=True)
client.loop.run_forever()
