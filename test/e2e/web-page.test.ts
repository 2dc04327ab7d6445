import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from '@jest/globals';
import { describeWith, freePort, IrcClient, later, startNgircd, TcpProxy } from '@chat/rig';
import { box, connected, holds, say, shows, useChromium } from './web-page.fixture.js';
import { numbered, startWebHub } from './web.fixture.js';

describeWith(['chromium', 'ngircd'], 'the page in Chromium', () => {
  const { visit, newPage } = useChromium();

  test('talks with IRC, shows markup as text, and survives a restart of the hub', async () => {
    const { port } = await startNgircd();
    const alice = await IrcClient.join(port);
    const hub = await startWebHub({
      files: { 'etc/connector.irc.cfg': `server=127.0.0.1\nport=${port}\nfloodDelay=0` },
    });
    const page = await visit(hub.link);
    await Promise.all([alice.meets(), connected(page)]);
    expect(page.url()).not.toContain(hub.token);

    await page.getByLabel('Your name').fill('<i>bob</i>');
    await say(page, 'hello IRC');
    await alice.sees('<<i>bob</i>> hello IRC');
    const markup = '<img src=x onerror=alert(1)> <b>hi</b> &amp; https://example.org/a?b=1.';
    alice.say(markup);
    await shows(page, ['hello IRC', markup]);
    expect(await page.locator('.sender').allTextContents()).toEqual(['<i>bob</i>', 'alice']);
    expect(await page.locator('#messages').locator('img, b, i').count()).toBe(0);
    expect(await page.locator('.text a').getAttribute('href')).toBe('https://example.org/a?b=1');

    await hub.kill('SIGKILL');
    await page.getByText('Reconnecting').waitFor();
    await say(page, 'are you there?');
    await page.getByRole('alert').getByText('Not sent').waitFor();
    await holds(page, 'are you there?');

    // A run that the page cannot see, so that it has something to catch up on.
    const unseen = await startWebHub({ dir: hub.dir, args: ['--set', `web.port=${await freePort()}`] });
    await unseen.run('send missed');
    await unseen.end();
    await startWebHub({ dir: hub.dir });
    await connected(page);
    await box(page).press('Enter');
    await alice.sees('are you there?');
    alice.say('yes');
    await shows(page, ['hello IRC', markup, 'missed', 'are you there?', 'yes']);
    await holds(page, '');
    expect(await page.locator('.gap').count()).toBe(0);
  }, 120_000);

  test('resumes after a cut, and does not double a message whose answer was lost', async () => {
    const hub = await startWebHub();
    const proxy = await TcpProxy.start(Number(new URL(hub.url).port));
    const page = await visit(`http://127.0.0.1:${proxy.port}/#token=${hub.token}`);
    await connected(page);
    for (const text of ['into an empty hub', 'into a used one']) {
      await proxy.close();
      await page.getByText('Reconnecting').waitFor();
      await hub.ask('/api/message', { text });
      await proxy.open();
      await page.locator('.text', { hasText: text }).waitFor();
    }

    await page.route('**/api/message', (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await say(page, 'once');
    await page.getByText('Not sent').waitFor();
    await box(page).press('Enter');
    await holds(page, '');
    for (const text of ['quick', 'quick', '/me types']) {
      await page.keyboard.insertText(text);
      await page.keyboard.press('Enter');
    }
    await shows(page, ['into an empty hub', 'into a used one', 'once', 'quick', 'quick', 'guest types']);
  });

  test('marks the gap when the hub has no journal to resume from', async () => {
    const hub = await startWebHub();
    await hub.run('stop @chat/journal');
    const page = await visit(hub.link);
    await connected(page);
    await say(page, 'before');
    await shows(page, ['before']);
    await hub.run('stop @chat/web\nsend missed\nstart @chat/web\nsend after');
    await shows(page, ['before', 'after']);
    expect(await page.locator('.gap').textContent()).toContain('Some messages may be missing');
  });

  test('on a phone: loads history on scrolling, searches, and keeps rooms apart', async () => {
    const hub = await startWebHub();
    const texts = [...numbered('line ', 120), 'wide'.repeat(100)];
    await hub.run(texts.map((text) => `send ${text}`).join('\n'));
    const page = await visit(hub.link, { viewport: { width: 360, height: 700 } });
    await shows(page, texts.slice(-50));
    const messages = page.getByRole('region', { name: 'Messages' });
    expect(await messages.evaluate((element) => element.scrollWidth)).toBeLessThanOrEqual(360);
    for (const count of [100, 121]) {
      await messages.evaluate((element) => element.scrollTo(0, 0));
      await shows(page, texts.slice(-count));
    }
    const { y } = (await page.getByText('line 22', { exact: true }).boundingBox())!;
    expect(y).toBeGreaterThan(0);
    expect(y).toBeLessThan(350);

    await hub.ask('/api/message', { text: 'line 77 again', gateway: '#dev & ops' });
    const room = page.getByRole('link', { name: '#dev & ops 1 unread' });
    await room.waitFor();
    await page.getByRole('searchbox').fill('77 line');
    await shows(page, ['line 77', 'line 77 again']);
    await room.click();
    await say(page, 'over here');
    await shows(page, ['line 77 again', 'over here']);
    await page.reload();
    await shows(page, ['line 77 again', 'over here']);
  });

  test('the picture follows the shell, and says why a component waits', async () => {
    const hub = await startWebHub();
    const page = await visit(hub.link);
    await page.getByRole('link', { name: 'System' }).press('Enter');
    const chat = page.locator('[data-component="web.chat"]');
    await chat.getByText('active').waitFor();
    await hub.run('send counted');
    await page.getByRole('row', { name: 'web up all 1 0 0 0' }).waitFor();

    await chat.focus();
    await hub.run('stop @chat/broker');
    await page.locator('[data-bundle="@chat/broker"]').getByText('stopped').waitFor();
    await page.locator('[data-service="ChatBroker"][data-tone="wait"]').waitFor();
    const reason = await chat.locator('.reason').textContent();
    expect(reason).toContain('start @chat/broker');
    expect(await hub.run('diag')).toContain(reason);
    expect(await page.locator('path.traced[data-wire="waits"]').count()).toBe(1);

    await hub.run('start @chat/broker');
    await chat.getByText('active').waitFor();
  });

  test('asks for the token when the link has none', async () => {
    const hub = await startWebHub();
    const page = await visit(hub.url);
    const field = page.getByRole('dialog').getByLabel('Token', { exact: true });
    await field.fill('wröng');
    await field.press('Enter');
    await page.getByText('does not take that token').waitFor();
    await field.fill(hub.token);
    await field.press('Enter');
    await connected(page);
    expect(await page.getByRole('dialog').count()).toBe(0);
  });

  test("another site's page can neither read nor post, even with the token", async () => {
    const hub = await startWebHub();
    const port = await freePort();
    const site = createServer((_, response) => response.end('Another site')).listen(port, '127.0.0.1');
    later(() => site.close().closeAllConnections());
    await once(site, 'listening');
    const page = await newPage();
    await page.goto(`http://127.0.0.1:${port}/`);
    const outcomes = await page.evaluate(
      async ([url, token]) => {
        const body = '{"text": "forged"}';
        await fetch(`${url}/api/message?token=${token}`, { method: 'POST', mode: 'no-cors', body }).catch(
          String,
        );
        const socket = new WebSocket(`${url.replace('http', 'ws')}/api/websocket?token=${token}`);
        return Promise.all([
          new Promise((resolve) => (socket.onopen = socket.onerror = ({ type }) => resolve(type))),
          fetch(`${url}/api/history?token=${token}`).then(
            () => 'read',
            () => 'error',
          ),
        ]);
      },
      [hub.url, hub.token],
    );
    expect(outcomes).toEqual(['error', 'error']);
    expect(await (await hub.ask('/api/history')).json()).toEqual([]);
  });
});
