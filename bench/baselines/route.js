// The baseline: a fastify route that appends each post to one file, and syncs that before it answers.
import { open } from 'node:fs/promises';
import fastify from 'fastify';

const [port, path] = process.argv.slice(2);
const file = await open(path, 'a');
const app = fastify().post('/api/message', async ({ body }) => {
  await file.write(`${JSON.stringify(body)}\n`);
  await file.datasync();
  return body;
});
await app.listen({ host: '127.0.0.1', port: Number(port) });
console.log('ready');
