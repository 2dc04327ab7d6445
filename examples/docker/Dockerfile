# One image for every app. Its build context is the root of the repository.
FROM node:22-slim
WORKDIR /opt/chat-hub
COPY . .
RUN corepack pnpm install --frozen-lockfile && corepack pnpm build && install -d -o node -g node /hub/data

USER node
WORKDIR /hub
VOLUME /hub/data
CMD ["node", "/opt/chat-hub/apps/all-in-one/bin.js", "--headless", "--no-sandbox"]
