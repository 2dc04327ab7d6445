// The baseline: undici alone, which posts each line of its input and stores nothing. It waits for each answer, as only that
// keeps the order. Unlike the hub, it does not listen to the channel. TEXT and KEY in the request are filled in.
import { randomUUID } from 'node:crypto';
import { createInterface } from 'node:readline';
import { request } from 'undici';

const { url, method = 'POST', headers, json, form } = JSON.parse(process.argv[2]);
const type = json ? 'application/json' : 'application/x-www-form-urlencoded';
console.log('ready');
for await (const line of createInterface(process.stdin)) {
  const fields = Object.entries(json ?? form).map(([key, value]) => [
    key,
    value === 'TEXT' ? `<alice> ${line}` : value,
  ]);
  const { statusCode, body } = await request(url.replace('KEY', randomUUID()), {
    method,
    headers: { 'content-type': type, ...headers },
    body: json ? JSON.stringify(Object.fromEntries(fields)) : String(new URLSearchParams(fields)),
  });
  const answer = await body.json();
  if (statusCode >= 300 || answer.ok === false) throw new Error(JSON.stringify(answer));
}
