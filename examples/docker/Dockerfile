# One image for every app. Its build context is the root of the repository.
FROM node:22-slim
WORKDIR /opt/chat-hub
COPY . .
RUN corepack pnpm install --frozen-lockfile && corepack pnpm build && install -d -o node -g node /hub/data
RUN ln -s /opt/chat-hub/apps/all-in-one/bin.js /usr/local/bin/chat-all \
  && ln -s /opt/chat-hub/apps/irc-service/bin.js /usr/local/bin/chat-irc \
  && ln -s /opt/chat-hub/apps/display-service/bin.js /usr/local/bin/chat-display \
  && chmod +x apps/*/bin.js

USER node
WORKDIR /hub
VOLUME /hub/data
HEALTHCHECK --start-period=60s CMD ["chat-all", "shell", "status", "--check"]
CMD ["chat-all", "--headless", "--no-sandbox"]
