import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { describeWith, freePort, makeCertificates, tempDir, writeFiles } from '@chat/rig';
import { startProsody, XMPP_PASSWORD } from '@chat/rig/prosody';
import { Server } from '@chat/rig/server';
import { XmppClient } from '@chat/rig/xmpp-client';
import { until } from '@chat/testkit';
import { act, attachPicture, connected, say, shows, showsPicture, useChromium } from './web-page.fixture.js';
import { startWebHub } from './web.fixture.js';

const ROOM = 'dev@rooms.localhost';

describeWith(['chromium', 'prosody', 'nginx', 'openssl'], 'a member in Chromium', () => {
  const { visit } = useChromium();

  test('replies to XMPP with a picture, cannot see another room, and is signed out by web:revoke', async () => {
    const prosody = await startProsody();
    const alice = await XmppClient.connect(prosody.port, 'alice');
    await alice.join(ROOM);
    const xmpp = `jid=hub@localhost\npassword=${XMPP_PASSWORD}\nserver=127.0.0.1:${prosody.port}\ntls=false`;
    const hub = await startWebHub({ files: { 'etc/xmpp.cfg': `${xmpp}\nchannel=${ROOM}\nroom=dev` } });
    await hub.ask('/api/message', { text: 'the secret plan', gateway: 'board' });
    const page = await visit(await hub.invite('bob dev'));
    await Promise.all([connected(page), until(() => alice.isPresent(ROOM, 'hub'))]);

    const network = alice.network(ROOM);
    const question = await network.post('Who has the logo?');
    await shows(page, ['Who has the logo?']);
    expect(await page.locator('.network').textContent()).toBe('xmpp');
    await act(page, 'Who has', 'Reply');
    const picture = await attachPicture(page);
    await say(page, 'Here it is');
    await showsPicture(page);
    expect(await page.locator('.quote').textContent()).toBe('alice Who has the logo?');
    await until(async () => {
      const posts = await network.posts();
      expect(posts).toContainEqual(
        expect.objectContaining({ text: expect.stringMatching(/bob.*Here it is/), replyTo: question }),
      );
      expect(posts.some(({ file }) => file && picture.equals(file.bytes))).toBe(true);
    });

    await network.edit(question, 'Who has the new logo?');
    await shows(page, ['Who has the new logo?', 'Here it is']);
    await network.remove(question);
    await shows(page, ['Here it is']);
    await page.getByText('A message that is gone').waitFor();
    expect(await page.content()).not.toContain('Who has');

    await say(page, '/nick admin');
    await page.getByText('is for the name bob').waitFor();
    await say(page, '/join board');
    await page.getByText('Your invitation is for dev.').waitFor();
    await page.getByRole('searchbox').fill('secret');
    await page.getByText('No message has all of these words.').waitFor();
    await page.goto(`${hub.url}/#room=board&system`);
    await page.reload();
    await shows(page, ['Here it is']);
    expect(await page.locator('#rooms a').allTextContents()).toEqual(['dev']);
    expect(await page.getByRole('link', { name: 'System' }).count()).toBe(0);

    await prosody.stop();
    await page.getByText(`xmpp ${ROOM} is away. What you write will wait for it.`).waitFor();
    await say(page, 'anyone?');
    await page.getByText('is away. 1 message waits for it.').waitFor();
    expect(await page.locator('#connection').textContent()).toBe('Connected, 1 away');

    await hub.run('web:revoke bob');
    await page.getByRole('dialog').getByText('may have been revoked').waitFor();
    await shows(page, []);
  }, 120_000);

  test('chats and sends a picture behind nginx, with TLS and under a sub-path', async () => {
    const [port, outer, dir] = [await freePort(), await freePort(), tempDir()];
    const { cert, key } = makeCertificates().server;
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
      (kind) => `${kind}_temp_path ${dir}/${kind};`,
    );
    writeFiles(dir, {
      'nginx.conf': `daemon off; master_process off; pid ${dir}/pid; events {}
        http { access_log off; ${temporary.join(' ')}
          server { listen 127.0.0.1:${outer} ssl; ssl_certificate ${cert}; ssl_certificate_key ${key};
            location /hub/ {
              proxy_pass http://127.0.0.1:${port}/; proxy_http_version 1.1; proxy_set_header Host $host;
              proxy_set_header Upgrade $http_upgrade; proxy_set_header Connection upgrade;
        } } }`,
    });
    await new Server(outer, 'nginx', ['-e', 'stderr', '-c', join(dir, 'nginx.conf')]).start();
    const publicUrl = `https://localhost:${outer}/hub`;
    const hub = await startWebHub({ files: { 'etc/web.cfg': `port=${port}\npublicUrl=${publicUrl}` } });
    const page = await visit(await hub.invite('bob'), { ignoreHTTPSErrors: true });
    await connected(page);
    const picture = await attachPicture(page);
    await say(page, 'from afar');
    await showsPicture(page);

    const [link] = /https:\S+logo.png/.exec(await hub.shows(/from afar https:\S+logo.png/))!;
    expect(link.startsWith(`${publicUrl}/files/`)).toBe(true);
    expect(picture.equals(await (await page.request.get(link)).body())).toBe(true);
  });
});
