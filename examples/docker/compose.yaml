name: chat

x-hub: &hub
  build:
    context: ../..
    dockerfile: examples/docker/Dockerfile
  init: true
  restart: unless-stopped
  depends_on: [nats]

services:
  # It publishes no port and has no login: only the two hubs reach it.
  nats:
    image: nats:2.9
    command: [-js, -sd, /data]
    restart: unless-stopped
    volumes: [nats:/data]

  irc:
    <<: *hub
    command:
      - node
      - /opt/chat-hub/apps/irc-service/bin.js
      - --set=nats.servers=nats:4222
      - --set=nats.node=irc
      - --set=connector.irc.server=${IRC_SERVER:?set it to your IRC server}
    volumes: [irc:/hub/data]

  display:
    <<: *hub
    command:
      - node
      - /opt/chat-hub/apps/display-service/bin.js
      - --set=nats.servers=nats:4222
      - --set=nats.node=display
      - --set=tf.host=${BRICKD_HOST:-host.docker.internal}
      - --headless
    extra_hosts: [host.docker.internal:host-gateway]
    volumes: [display:/hub/data]

volumes:
  nats:
  irc:
  display:
