import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import {
  describeWith,
  freePort,
  IrcClient,
  later,
  makeCertificates,
  Server,
  shared,
  startNgircd,
  TcpProxy,
  tempDir,
  writeFiles,
} from '@chat/rig';
import { startProsody, XMPP_PASSWORD } from '@chat/rig/prosody';
import { XmppClient } from '@chat/rig/xmpp-client';
import { startBrickDaemon } from '@chat/sandbox';
import { until } from '@chat/testkit';
import {
  act,
  attachPicture,
  badges,
  becomes,
  box,
  connected,
  holds,
  inDialog,
  openRoom,
  say,
  shows,
  showsPicture,
  stored,
  useChromium,
  violations,
  waits,
} from './web-page.fixture.js';
import { numbered, startWebHub } from './web.fixture.js';

const ROOM = 'dev@rooms.localhost';

// All tests of the page are in one file, so that they share one browser and, where they can, one hub.
describeWith(['chromium'], 'the page in Chromium', () => {
  const { visit, visitOtherSite, secondTab } = useChromium();
  const hub = shared(() => startWebHub());
  const post = async (gateway: string, text: string, username = 'ann') =>
    (await hub().ask('/api/message', { gateway, text, username })).json();
  const change = (method: string, id: string, text?: string) =>
    fetch(`${hub().url}/api/message/${id}?token=${hub().token}`, {
      method,
      body: text && JSON.stringify({ text }),
    });
  const said = async (room: string, by = hub()) =>
    (await (await by.ask(`/api/history?gateway=${room}`)).json()).map(({ text }) => text);

  /** Each test has a room of its own. */
  async function enter(room: string) {
    const page = await visit(hub().link);
    await connected(page);
    await say(page, `/join ${room}`);
    await page.getByRole('heading', { name: room }).waitFor();
    return page;
  }

  test('shows formatting, and keeps a spoiler out of the document until it is pressed', async () => {
    const page = await enter('spoilers');
    const text = '**Bold** [news](https://example.org/) ||the *butler* did it||';
    const { id } = await (
      await hub().ask('/api/message', { gateway: 'spoilers', text, markup: 'markdown' })
    ).json();
    await hub().ask('/api/message', { gateway: 'spoilers', text: 'No!', parent_id: id });
    await shows(page, ['Bold news Spoiler', 'No!']);
    await page.locator('.quote', { hasText: 'Bold news [spoiler]' }).waitFor();
    expect(await page.content()).not.toContain('butler');
    expect(await page.locator('.text strong').textContent()).toBe('Bold');
    expect(await page.getByRole('link', { name: 'news', exact: true }).getAttribute('href')).toBe(
      'https://example.org/',
    );
    await page.getByRole('button', { name: 'Spoiler', exact: true }).click();
    await shows(page, ['Bold news the butler did it', 'No!']);
  });

  test('runs commands, and never posts one that it does not know', async () => {
    const page = await enter('commands');
    await say(page, '/nick carol');
    await page.getByText('You are now carol.').waitFor();
    await say(page, '/help');
    await page.getByText('/nick NAME changes your name.').waitFor();
    for (const [line, problem] of [
      ['/msg NickServ hunter2', 'There is no command /msg'],
      ['/me', 'Write /me TEXT'],
    ]) {
      await say(page, line);
      await page.getByRole('alert').getByText(problem).waitFor();
      await holds(page, line);
    }
    await box(page).clear();
    expect(await page.locator('#send-error').textContent()).toBe('');
    await say(page, '//etc is full');
    await shows(page, ['/etc is full']);
    expect(await (await hub().ask('/api/history?gateway=commands')).json()).toMatchObject([
      { username: 'carol', text: '/etc is full' },
    ]);
  });

  test("edits and deletes one's own messages, which a reload keeps", async () => {
    await post('changes', 'not mine');
    const page = await enter('changes');
    for (const text of ['wrong room', 'teh plan']) {
      await say(page, text);
      await holds(page, '');
    }
    await shows(page, ['not mine', 'wrong room', 'teh plan']);
    await waits(page, []);
    await box(page).press('ArrowUp');
    await holds(page, 'teh plan');
    await say(page, 'the plan');
    await shows(page, ['not mine', 'wrong room', 'the plan']);
    await act(page, 'wrong room', 'Delete');
    await inDialog(page, 'Delete for everyone');
    await shows(page, ['not mine', 'the plan']);

    await box(page).fill('a draft');
    await act(page, 'the plan', 'Edit');
    await box(page).press('Escape');
    await holds(page, 'a draft');
    await page.reload();
    await shows(page, ['not mine', 'the plan']);
    expect(await page.locator('.edited').count()).toBe(1);
  });

  test('takes Markdown, gives it back for an edit, and puts reactions on and off', async () => {
    const page = await enter('markdown');
    const typed = '**Run** ||this|| for https://example.org/__init__.py\n```sh\nls *.txt\n```';
    await say(page, typed);
    await shows(page, ['Run Spoiler for https://example.org/__init__.py\nls *.txt']);
    expect(await page.locator('code[data-span=pre]').textContent()).toBe('ls *.txt');
    await act(page, 'Run', 'Edit');
    await holds(page, typed);
    await box(page).press('Escape');

    await act(page, 'Run', 'React');
    await inDialog(page, '🎉');
    const [{ id }] = await (await hub().ask('/api/history?gateway=markdown')).json();
    await change('PUT', `${id}/reactions/:tada:`);
    await page.getByRole('button', { name: '🎉 2', pressed: true }).click();
    await page.getByRole('button', { name: '🎉 1', pressed: false }).waitFor();
  });

  test("keeps each room's draft with its reply, its edit and its files, and none of a deleted message's words", async () => {
    const question = await post('answering', 'who has hunter2?');
    const page = await enter('editing');
    await say(page, 'my pin is 4711');
    await act(page, 'my pin', 'Edit');
    await box(page).fill('my pin is 4711, no');
    await openRoom(page, 'answering');
    await holds(page, '');
    await act(page, 'who has', 'Reply');
    const picture = await attachPicture(page);
    await box(page).fill('I do');
    await page.reload();
    await page.getByText('Replying to ann: who has hunter2?').waitFor();
    await holds(page, 'I do');
    expect(await stored(page)).not.toContain('hunter2');
    await box(page).press('Enter');
    await showsPicture(page);
    const [, reply] = await (await hub().ask('/api/history?gateway=answering&full=true')).json();
    expect(reply).toMatchObject({
      text: 'I do',
      parent_id: question.id,
      attachments: [{ size: picture.length }],
    });

    await act(page, 'I do', 'Edit');
    await say(page, '');
    await shows(page, ['who has hunter2?', '']);
    await showsPicture(page);

    await openRoom(page, 'editing');
    await holds(page, 'my pin is 4711, no');
    await page.getByText('Editing your message').waitFor();
    await page.goto(`${hub().url}/api/health`);
    expect(await stored(page)).toContain('4711');
    const [{ id }] = await (await hub().ask('/api/history?gateway=editing')).json();
    await change('DELETE', id);
    await page.goto(hub().url);
    await page.getByText('The message that you edited is gone').waitFor();
    expect(await stored(page)).not.toContain('pin is');
  });

  test('keeps a refused line in its room, shows how far an upload is, and cancels it', async () => {
    const page = await enter('refused');
    const long = 'long '.repeat(14_000);
    await say(page, long);
    await page.getByText(/Not sent.*the limit is 64 KiB/).waitFor();
    await waits(page, [`${long.slice(0, 1_600)}…`]);
    await say(page, '/join elsewhere');
    await box(page).press('Enter');
    await page.getByRole('link', { name: 'refused unsent' }).click();
    await page.getByRole('button', { name: 'Back to the box' }).click();
    await holds(page, long);

    const choose = (size: number) =>
      page.evaluate((size) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(size)], 'film.mp4'));
        document.querySelector('.chat')!.dispatchEvent(new DragEvent('drop', { dataTransfer }));
      }, size);
    await choose(25 * 2 ** 20 + 1);
    await page.getByText('film.mp4 is larger than the 25 MiB that the hub takes.').waitFor();
    // A paused hub reads nothing, and the system's buffers take only a part of this file.
    const resume = () => hub().process.kill('SIGCONT');
    later(resume);
    hub().process.kill('SIGSTOP');
    await choose(24 * 2 ** 20);
    await say(page, 'a film');
    await say(page, 'behind it');
    await page.locator('.pending', { hasText: 'film.mp4, 24 MiB' }).waitFor();
    await page.waitForFunction(() => document.querySelector('progress')!.value > 0);
    await page.locator('.pending').first().getByRole('button', { name: 'Cancel' }).click();
    resume();
    await shows(page, ['behind it']);
    expect([await said('refused'), await said('elsewhere')]).toEqual([['behind it'], []]);
  });

  test('keeps a line that a rule drops, and a draft in a room without messages, and leaves Enter to an input method', async () => {
    await hub().run('ignore web:muted');
    const page = await enter('dropping');
    for (const text of ['/nick muted', 'a long story', '/nick heard', 'next']) await say(page, text);
    await shows(page, ['next']);
    await page.locator('.pending', { hasText: /a long story.*Not sent.*not relayed/ }).waitFor();

    await say(page, '/join unborn');
    await box(page).fill('日本');
    for (const fields of [{ isComposing: true }, { keyCode: 229 }])
      await box(page).dispatchEvent('keydown', { key: 'Enter', ...fields });
    await openRoom(page, 'main');
    await page.reload();
    await page.getByRole('link', { name: 'unborn draft' }).click();
    await holds(page, '日本');
  });

  test('keeps an edit while the journal is stopped, as its message is not deleted', async () => {
    const page = await enter('out-of-reach');
    await say(page, 'short');
    await act(page, 'short', 'Edit');
    await box(page).fill('much longer');
    later(() => hub().run('start @chat/journal'));
    await hub().run('stop @chat/journal\nstop @chat/web\nstart @chat/web');
    await until(() => hub().ask('/api/health'));
    await Promise.all([page.waitForResponse(/history\?after=.*limit=1&/), page.reload()]);
    await box(page).press('Enter');
    await page.locator('.pending', { hasText: /much longer.*Not sent/ }).waitFor();
  });

  test('tells a member whose link is revoked that lines wait, and shows one for a room that they have lost', async () => {
    const page = await visit(await hub().invite('max lost'));
    await page.route('**/api/message', (route) => route.abort());
    await say(page, 'my words');
    await hub().run('web:revoke max');
    await page.getByText('Lines that are not sent yet: 1.').waitFor();
    await page.unroute('**/api/message');
    await page.goto(await hub().invite('max left'));
    await page.getByText('Not sent. This token is not for the room "lost".').waitFor();
    await page.getByRole('button', { name: 'Back to the box' }).click();
    await page.keyboard.press('Enter');
    await shows(page, ['my words']);
  });

  test('counts all that was missed, the same in each tab, and no longer counts what is deleted', async () => {
    const page = await enter('counting-from');
    await say(page, '/nick dora');
    await page.goto(`${hub().url}/api/health`);
    const socket = (lines: object[]) => {
      const open = new WebSocket(`ws://${location.host}/api/websocket?token=${lines.shift()}`);
      open.onopen = () => lines.forEach((line) => open.send(JSON.stringify(line)));
    };
    const lines = (gateway: string, count: number) =>
      numbered('no. ', count).map((text) => ({ gateway, text }));
    await page.evaluate(socket, [hub().token, ...lines('flood', 3_000), ...lines('quiet', 39)]);
    await becomes(async () => (await said('quiet')).length, 39);
    const mention = await post('quiet', 'dora: look');
    await hub().ask('/api/message', {
      gateway: 'flood',
      text: 'not ||dora||, nor pandora',
      markup: 'markdown',
    });
    await page.goto(hub().url);
    const tab = await secondTab(hub().url);
    const bothHave = (rooms: string[]) => Promise.all([page, tab].map((each) => badges(each, rooms)));
    await bothHave(['flood3,001 unread', 'quiet@ 40 unread, with your name']);
    await change('DELETE', mention.id);
    await bothHave(['flood3,001 unread', 'quiet39 unread']);
    await openRoom(tab, 'flood');
    await bothHave(['quiet39 unread']);
    expect(await page.title()).toBe('(39) Chat hub');
  });

  test('the owner sees where a message went, and deletes, ignores and purges after being told what that does', async () => {
    for (const text of ['buy ||this||', 'buy that', 'buy more'])
      await hub().ask('/api/message', { gateway: 'spam', text, username: 'eve', markup: 'markdown' });
    const { id } = await post('spam', 'welcome');
    await fetch(`${hub().url}/api/message/${id}/reactions/:tada:?username=eve&token=${hub().token}`, {
      method: 'PUT',
    });
    const page = await enter('spam');
    await page.locator('.reactions').waitFor();
    const dialog = page.getByRole('dialog');
    await act(page, 'buy Spoiler', 'More');
    await inDialog(page, 'Where did this go?');
    await dialog.getByText(/^came in by web, for the room spam/).waitFor();
    await inDialog(page, 'Close');

    await act(page, 'buy that', 'Delete');
    await dialog.getByText('This cannot be undone.').waitFor();
    await inDialog(page, 'Delete for everyone');
    await dialog.getByText('Deleted the message.').waitFor();
    await shows(page, ['buy Spoiler', 'buy more', 'welcome']);
    await page.keyboard.press('Enter');
    await page.locator('#scroller:focus').waitFor();

    for (const [verb, warning, report] of [
      ['Ignore', 'What they have said stays.', 'Ignoring eve (api:eve).'],
      ['Purge', 'all that they said in the last 24 hours', 'Deleted 3 messages'],
    ]) {
      await act(page, 'buy more', 'More');
      await inDialog(page, `${verb} eve…`);
      await dialog.getByText(warning).waitFor();
      await inDialog(page, verb);
      await dialog.getByText(report).waitFor();
      await inDialog(page, 'Close');
    }
    await shows(page, ['welcome']);
    await page.locator('.reactions').waitFor({ state: 'detached' });
  });

  test('works by keyboard alone, and axe-core finds nothing serious, in light and dark and on a phone', async () => {
    for (const text of numbered('https://example.org/', 5)) await post('keys', text, `user ${text.at(-1)}`);
    const page = await enter('keys');
    const focused = () =>
      page.evaluate(() => document.activeElement!.ariaLabel ?? document.activeElement!.textContent);
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.reload();
    await page.locator('.text', { hasText: '/5' }).waitFor();
    expect(await focused()).toBe('Message');
    await press('Shift+Tab', 'Shift+Tab', 'Shift+Tab');
    expect(await focused()).toBe('Search all rooms');
    await press('Tab', 'ArrowUp', 'ArrowUp', 'Tab', 'Tab', 'Enter');
    await page.getByRole('dialog', { name: 'React' }).waitFor();
    expect(await violations(page)).toEqual([]);
    await press('Enter');
    await page.getByRole('button', { name: '👍 1' }).waitFor();
    await becomes(focused, 'React');
    await press('Tab', 'Enter');
    await page.keyboard.insertText('`yes` ||no||');
    await press('Enter');
    await page.locator('.quote', { hasText: 'user 4' }).waitFor();

    await page.getByRole('button', { name: 'People' }).click();
    await post('keys-too', 'unread');
    await badges(page, ['keys-too1 unread']);
    expect(await violations(page)).toEqual([]);
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await violations(page)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    await page.getByRole('link', { name: 'System' }).click();
    await page.getByText('components are active').waitFor();
    expect(await violations(page)).toEqual([]);
  });

  test('gives a small picture only its own height, and holds the list still while it loads', async () => {
    const page = await enter('pictures');
    await attachPicture(page);
    await say(page, 'Our logo');
    await showsPicture(page);
    const picture = page.getByRole('img', { name: 'logo.png' });
    const sizes = (img: HTMLImageElement) => [img.height, img.naturalHeight];
    const [shown, own] = await picture.evaluate(sizes);
    expect(shown).toBe(own);

    await post('pictures', 'long\n'.repeat(80));
    const arrived = page.waitForRequest('**/logo.png');
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    await page.route('**/logo.png', (route) => released.then(() => route.continue()), { times: 1 });
    await page.reload();
    await picture.waitFor({ state: 'attached' });
    await page.locator('#scroller').evaluate((element) => {
      element.scrollTo(0, 400);
      return new Promise(requestAnimationFrame);
    });
    await arrived;
    const below = () => page.getByText('long').boundingBox();
    const before = await below();
    release();
    await showsPicture(page);
    // The list makes up for the lost height just before the next frame is painted. Nobody sees it until then.
    await page.evaluate(() =>
      new Promise(requestAnimationFrame).then(() => new Promise(requestAnimationFrame)),
    );
    expect(await below()).toEqual(before);
  });

  test('does not double a message whose answer was lost, and keeps each that is typed quickly', async () => {
    const page = await enter('doubles');
    await page.route('**/api/message', (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await say(page, 'once');
    for (const text of ['quick', 'quick', '/me types']) {
      await page.keyboard.insertText(text);
      await page.keyboard.press('Enter');
    }
    await shows(page, ['once', 'quick', 'quick', 'guest types']);
    await waits(page, []);
  });

  test("marks one's name, notifies if wanted, completes names, and keeps unread counts", async () => {
    const page = await enter('names');
    await page.evaluate(() => {
      const notified: string[] = [];
      Object.assign(window, {
        notified,
        Notification: new Proxy(Notification, {
          construct: (real, [title, { body }]) => (notified.push(`${title}: ${body}`), new real(title)),
        }),
      });
    });
    await say(page, '/nick bob');
    await post('names', 'Bob: lunch? Not bobby.', 'Annika');
    await shows(page, ['Bob: lunch? Not bobby.']);
    expect(await page.locator('.mention mark').allTextContents()).toEqual(['Bob']);
    await box(page).fill('an');
    await box(page).press('Tab');
    await holds(page, 'Annika: ');
    await box(page).fill('ask @a');
    await page.getByRole('button', { name: '@Annika' }).click();
    await holds(page, 'ask @Annika ');

    await post('other', 'bob, before you asked');
    await page.getByRole('link', { name: 'other 1 unread, with your name' }).waitFor();
    await page.getByRole('button', { name: 'Notify me' }).click();
    await page.getByRole('button', { name: 'Notify me', pressed: true }).waitFor();
    for (const text of ['no name, but ||bob||', 'now, bob: ||the butler||'])
      await hub().ask('/api/message', { gateway: 'other', username: 'ann', text, markup: 'markdown' });
    await page.getByRole('link', { name: 'other 3 unread' }).waitFor();
    expect(await page.evaluate('notified')).toEqual(['ann in other: now, bob: [spoiler]']);

    await page.goto(`${hub().url}/api/health`);
    await post('other', 'while the page was closed');
    await page.goto(hub().url);
    await page.getByRole('link', { name: 'other 4 unread' }).click();
    await until(async () => (await page.title()) === 'Chat hub');
    await page.goto(`${hub().url}/#room=names`);
    await page.reload();
    await connected(page);
    expect(await page.locator('.unread:visible').count()).toBe(0);
  });

  test('finds the start of a word, marks it, and opens the hit at its place', async () => {
    const texts = [...numbered('before ', 60), 'the Deployment failed', ...numbered('after ', 70)];
    for (const text of texts) await post('past', text);
    const page = await enter('searching');
    await page.getByRole('searchbox').fill('deplo');
    await shows(page, ['the Deployment failed']);
    expect(await page.locator('mark').allTextContents()).toEqual(['Deplo']);
    await page.locator('.text').click();
    await shows(page, texts.slice(10, 111));
    const { y } = (await page.locator('.sought').boundingBox())!;
    expect(Math.abs(y - page.viewportSize()!.height / 2)).toBeLessThan(100);

    await post('past', 'live');
    await badges(page, ['past1 unread']);
    await page.locator('#scroller').evaluate((element) => element.scrollTo(0, element.scrollHeight));
    await shows(page, [...texts.slice(10), 'live']);
    await post('past', 'and on');
    await badges(page, ['past2 unread']);

    await page.goBack();
    await shows(page, ['the Deployment failed']);
    expect(await page.getByRole('searchbox').inputValue()).toBe('deplo');
    await page.goBack();
    await page.getByRole('heading', { name: 'searching' }).waitFor();
    await page.goBack();
    await page.getByRole('heading', { name: 'main' }).waitFor();
    await openRoom(page, 'past');
    await badges(page, []);

    await page.getByText('after 30').evaluate((element) => element.scrollIntoView());
    await becomes(() => page.evaluate(() => history.state !== null), true);
    const level = async () => (await page.getByText('after 33').boundingBox())!.y;
    const left = await level();
    await openRoom(page, 'main');
    await page.goBack();
    await becomes(async () => Math.abs((await level()) - left) < 2, true);
  });

  test('finds an old message by its current words only, and opens it as it stands now', async () => {
    const { id } = await post('mended', 'the code is walrus');
    for (const text of numbered('between ', 60)) await post('mended', text);
    await change('PATCH', id, 'the code is narwhal');
    const page = await enter('searching');
    await page.getByRole('searchbox').fill('walrus');
    await page.getByText('No message has all of these words.').waitFor();
    await page.getByRole('searchbox').fill('narwhal');
    await page.locator('.text', { hasText: 'narwhal' }).click();
    await page.locator('.sought', { hasText: /narwhal.*edited/ }).waitFor();
    await act(page, 'narwhal', 'Reply');
    await say(page, 'noted');
    await page.locator('.quote', { hasText: 'ann the code is narwhal' }).waitFor();
  });

  test('on a phone: loads history on scrolling, searches, and keeps rooms apart', async () => {
    const texts = [...numbered('line ', 120), 'wide'.repeat(100)];
    await hub().run(texts.map((text) => `send ${text}`).join('\n'));
    const page = await visit(hub().link, { width: 360, height: 700 });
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

    await hub().ask('/api/message', { text: 'line 77 again', gateway: '#dev & ops' });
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

  test('marks the gap when the hub has no journal to resume from', async () => {
    await hub().run('stop @chat/journal');
    later(() => hub().run('start @chat/journal'));
    const page = await enter('gap');
    await say(page, 'before');
    await shows(page, ['before']);
    await hub().run('stop @chat/web\nstart @chat/web');
    await until(() => post('gap', 'after'));
    await shows(page, ['before', 'after']);
    expect(await page.locator('.gap').textContent()).toContain('Some messages may be missing');
  });

  test('System begins with the endpoints, and folds away what is not configured', async () => {
    const page = await visit(hub().link);
    await page.getByRole('link', { name: 'System' }).click();
    await page.getByText(/^Not configured: .*tinkerforge.*nats/).click();
    await page.getByText('etc/mqtt.cfg').waitFor();
    expect(await page.locator('#system h2').allTextContents()).toEqual(['Endpoints', 'Bundles and services']);
    expect(await page.locator('[data-bundle="@chat/nats"]').count()).toBe(0);
    expect(await page.locator('[data-bundle="@chat/web"]').count()).toBe(1);
    expect(await page.locator('[data-bundle="@chat/matterbridge"]').textContent()).toContain('no components');
  });

  test('the diagram follows the shell, and says why a component waits', async () => {
    const page = await visit(hub().link);
    await page.getByRole('link', { name: 'System' }).press('Enter');
    const chat = page.locator('[data-component="web.chat"]');
    await chat.getByText('active').waitFor();

    await chat.focus();
    later(() => hub().run('start @chat/broker'));
    await hub().run('stop @chat/broker');
    await page.locator('[data-bundle="@chat/broker"]').getByText('stopped').waitFor();
    await page.locator('[data-service="ChatBroker"][data-tone="wait"]').waitFor();
    const reason = await chat.locator('.reason').textContent();
    expect(reason).toContain('start @chat/broker');
    expect(await hub().run('diag')).toContain(reason);
    expect(await page.locator('path.traced[data-wire="waits"]').count()).toBe(1);
    const problems = page.getByRole('list', { name: 'Problems' }).getByRole('listitem');
    await problems.getByText('@chat/broker is stopped: start @chat/broker').waitFor();
    expect(await problems.allTextContents()).toEqual(
      (await (await hub().ask('/api/status')).json()).problems,
    );

    await hub().run('start @chat/broker');
    await chat.getByText('active').waitFor();
    await problems.first().waitFor({ state: 'detached' });
    await post('counting', 'counted');
    await page.getByRole('row', { name: 'web up all 1 0 0 0' }).waitFor();
  });

  test('asks for the token when the link has none, and takes a whole link', async () => {
    const page = await visit(hub().url);
    const field = page.getByRole('dialog').getByLabel('Link or token');
    await field.fill('wröng');
    await field.press('Enter');
    await page.getByText('does not take that token').waitFor();
    expect(await violations(page)).toEqual([]);
    await field.fill(` ${hub().link} `);
    await field.press('Enter');
    await connected(page);
    expect(await page.getByRole('dialog').count()).toBe(0);
  });

  test('asks before it takes another link, never loses a token that works, and signs out', async () => {
    const revoked = await hub().invite('mia main');
    await hub().run('web:revoke mia');
    const link = await hub().invite('mia main');
    const page = await visit(hub().link);
    const isOwner = () => page.getByRole('link', { name: 'System' }).waitFor();
    const isMia = () => page.getByPlaceholder('Message as mia').waitFor();
    const signOut = async () => {
      await page.getByRole('button', { name: 'Sign out' }).click();
      await Promise.all([page.waitForEvent('load'), inDialog(page, 'Sign out')]);
    };
    await isOwner();
    await page.goto(link);
    await inDialog(page, 'Stay the owner');
    await page.goto(link);
    await inDialog(page, 'Be mia in this tab');
    await isMia();
    await signOut();
    await isOwner();

    await box(page).fill('a private draft');
    await signOut();
    await page.getByText('Needs the token').waitFor();
    expect(await stored(page)).not.toMatch(new RegExp(`private|place|${hub().token}`));
    await page.goto(link);
    await isMia();
    await page.goto(revoked);
    await page.getByText('That link no longer works. You are still mia.').waitFor();
    await page.reload();
    await isMia();
  });

  test('says that nothing is relayed while the broker is stopped, and sends afterwards', async () => {
    const page = await enter('stopped');
    later(() => hub().run('start @chat/broker'));
    await hub().run('stop @chat/broker');
    await page.getByText('Nothing is relayed').waitFor();
    expect(await page.locator('#connection').textContent()).toBe('Not relaying');
    for (const text of ['never mind', 'later']) await say(page, text);
    await page
      .locator('.pending', { hasText: /never mind/ })
      .getByText('The broker is not running')
      .waitFor();
    expect(await violations(page)).toEqual([]);
    // An attempt that is under way could still arrive, until the hub has answered the next line's.
    const isNextRefused = page.waitForResponse((answer) => !!answer.request().postData()?.includes('later'));
    await page.locator('.pending').first().getByRole('button', { name: 'Cancel' }).click();
    await isNextRefused;
    await hub().run('start @chat/broker');
    await shows(page, ['later']);
  });

  test('sends each line once and in order, though the hub dies before its answer, across a reload and two tabs', async () => {
    const first = await startWebHub();
    const proxy = await TcpProxy.start(Number(new URL(first.url).port));
    const page = await visit(`http://127.0.0.1:${proxy.port}/#token=${first.token}`);
    await connected(page);
    const tab = await secondTab(page.url());
    const posts = '**/api/message';
    let death: Promise<unknown> | undefined;
    // Neither the stream nor the answer tells that the first line is stored, and no retry gets through.
    await page.context().route(posts, async (route) => {
      if (!death) proxy.silence();
      await (death ??= route.fetch().then(() => first.kill('SIGKILL')));
      await route.abort();
    });
    later(() => page.context().unroute(posts));
    const texts = ['stored', 'the price is 10', '5 people are coming'];
    await say(page, texts[0]);
    await page.getByText('Waiting. The hub does not answer.').waitFor();
    await say(page, texts[1]);
    await waits(tab, texts.slice(0, 2));
    await say(tab, texts[2]);
    await waits(page, texts);
    await Promise.all([page, tab].map((each) => each.goto('about:blank')));

    const second = await startWebHub({ dir: first.dir });
    expect(await said('main', second)).toEqual(['stored']);
    await page.context().unroute(posts);
    await Promise.all([page, tab].map((each) => each.goto(`http://127.0.0.1:${proxy.port}/`)));
    await Promise.all([page, tab].flatMap((each) => [shows(each, texts), waits(each, [])]));
    expect(await said('main', second)).toEqual(texts);
    expect(await stored(page)).not.toContain('price');
  });

  test('names each network by its label; System has the causes that diag has, and the screen of the LCD', async () => {
    const daemon = await startBrickDaemon();
    later(() => daemon.close());
    const irc = async (label: string) =>
      `server=127.0.0.1\nport=${await freePort()}\nchannel=#space\nlabel=${label}`;
    const own = await startWebHub({
      files: {
        'etc/connector.irc~one.cfg': await irc('libera'),
        'etc/connector.irc~two.cfg': await irc('oftc'),
        'etc/tf.cfg': `host=127.0.0.1\nport=${daemon.port}`,
      },
    });
    const page = await visit(own.link);
    for (const label of ['libera', 'oftc']) await page.getByText(`${label} #space is away.`).waitFor();
    await say(page, 'Grüße at 20°');
    await page.getByRole('link', { name: 'System' }).click();
    await page.getByRole('figure').getByText('Grüße at 20°').waitFor();

    const problems = page.getByRole('list', { name: 'Problems' });
    own.write({ 'etc/connector.irc~one.cfg': 'server=127.0.0.1\nport=66o7' });
    await own.run('config:delete connector.irc~two\nstop @chat/tinkerforge');
    for (const cause of ['66o7', '#space is away', '@chat/tinkerforge is stopped']) {
      const told = await problems.getByText(cause).textContent();
      expect((await own.run('diag')).replace(/\s+/g, ' ')).toContain(told);
    }
    expect(await page.getByRole('figure').count()).toBe(0);
  });

  test("another site's page can neither read nor post, even with the token", async () => {
    const port = await freePort();
    const site = createServer((_, response) => response.end('Another site')).listen(port, '127.0.0.1');
    later(() => site.close().closeAllConnections());
    await once(site, 'listening');
    const page = await visitOtherSite(`http://127.0.0.1:${port}/`);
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
      [hub().url, hub().token],
    );
    expect(outcomes).toEqual(['error', 'error']);
    expect(await (await hub().ask('/api/history?search=forged')).json()).toEqual([]);
  });

  describeWith(['ngircd'], 'with IRC', () => {
    test('talks with IRC, shows markup as text, and resumes after a cut and after a crash', async () => {
      const { port } = await startNgircd();
      const alice = await IrcClient.join(port);
      const first = await startWebHub({
        files: { 'etc/connector.irc.cfg': `server=127.0.0.1\nport=${port}\nfloodDelay=0` },
      });
      const proxy = await TcpProxy.start(Number(new URL(first.url).port));
      const page = await visit(`http://127.0.0.1:${proxy.port}/#token=${first.token}`);
      await Promise.all([alice.meets(), connected(page)]);
      expect(page.url()).not.toContain(first.token);

      const texts = ['into an empty hub', 'into a used one'];
      for (const text of texts) {
        await proxy.close();
        await page.getByText('Reconnecting').waitFor();
        await first.ask('/api/message', { text });
        await proxy.open();
        await page.locator('.text', { hasText: text }).waitFor();
      }

      await page.getByLabel('Your name').fill('<i>bob</i>');
      await say(page, 'hello IRC');
      await alice.sees('<<i_bob</i_> hello IRC');
      const markup = '<img src=x onerror=alert(1)> <b>hi</b> &amp; https://example.org/a?b=1.';
      alice.say(markup);
      await shows(page, [...texts, 'hello IRC', markup]);
      expect(await page.locator('.sender').allTextContents()).toEqual(['web', 'web', '<i>bob</i>', 'alice']);
      expect(await page.locator('#messages').locator('img, b, i').count()).toBe(0);
      expect(await page.locator('.text a').getAttribute('href')).toBe('https://example.org/a?b=1');

      await first.kill('SIGKILL');
      await page.getByText('Reconnecting').waitFor();
      // The page must not reach the next run before that has something to catch up on.
      await proxy.close();
      const typed = ['the price is 10', '5 people are coming'];
      for (const text of typed) await say(page, text);
      await waits(page, typed);
      await (await startWebHub({ dir: first.dir })).run('send missed');
      await proxy.open();
      await alice.sees('> 5 people are coming');
      alice.say('yes');
      await shows(page, [...texts, 'hello IRC', markup, 'missed', ...typed, 'yes']);
      await page.getByRole('button', { name: 'People' }).click();
      await page.getByRole('complementary').getByText('irc #').waitFor();
      await page.getByRole('complementary').getByText('alice').waitFor();
      expect(await page.locator('.gap').count()).toBe(0);
    }, 120_000);
  });

  describeWith(['prosody'], 'with XMPP', () => {
    test('an invited member replies to XMPP with a picture, cannot see another room, and is signed out by web:revoke', async () => {
      const prosody = await startProsody();
      const alice = await XmppClient.connect(prosody.port, 'alice');
      await alice.join(ROOM);
      const xmpp = `jid=hub@localhost\npassword=${XMPP_PASSWORD}\nserver=127.0.0.1:${prosody.port}\ntls=false`;
      const own = await startWebHub({ files: { 'etc/xmpp.cfg': `${xmpp}\nchannel=${ROOM}\nroom=dev` } });
      await own.ask('/api/message', { text: 'the secret plan', gateway: 'board' });
      const page = await visit(await own.invite('bob dev'));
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

      expect(await box(page).getAttribute('placeholder')).toBe('Message as bob');
      await say(page, '/help');
      expect(await page.getByText('/join ROOM').textContent()).not.toContain('/nick');
      await say(page, '/nick admin');
      await page.getByText('is for the name bob').waitFor();
      await say(page, '/join board');
      await page.getByText('Your invitation is for dev.').waitFor();
      await page.getByRole('searchbox').fill('secret');
      await page.getByText('No message has all of these words.').waitFor();
      await page.goto(`${own.url}/#room=board&system`);
      await page.reload();
      await shows(page, ['Here it is']);
      expect(await page.locator('#rooms a').allTextContents()).toEqual(['dev']);
      expect(await page.getByRole('link', { name: 'System' }).count()).toBe(0);

      await prosody.stop();
      await page.getByText(`xmpp ${ROOM} is away. What you write will wait for it.`).waitFor();
      await say(page, 'anyone?');
      await page.getByText('is away. 1 message waits for it.').waitFor();
      expect(await page.locator('#connection').textContent()).toBe('Connected, 1 away');

      await own.run('web:revoke bob');
      await page.getByRole('dialog').getByText('may have been revoked').waitFor();
      await shows(page, []);
    }, 120_000);
  });

  describeWith(['nginx', 'openssl'], 'with a proxy', () => {
    test('chats and sends a picture behind nginx, with TLS and under a sub-path, and says when WebSockets do not pass', async () => {
      const [{ port }, outer, dir] = [new URL(hub().url), await freePort(), tempDir()];
      const { cert, key } = makeCertificates().server;
      const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
        (kind) => `${kind}_temp_path ${dir}/${kind};`,
      );
      writeFiles(dir, {
        'nginx.conf': `daemon off; master_process off; pid ${dir}/pid; events {}
        http { access_log off; ${temporary.join(' ')}
          server { listen 127.0.0.1:${outer} ssl; ssl_certificate ${cert}; ssl_certificate_key ${key};
            location /plain/ { proxy_pass http://127.0.0.1:${port}/; proxy_set_header Host $host; }
            location /hub/ {
              proxy_pass http://127.0.0.1:${port}/; proxy_http_version 1.1; proxy_set_header Host $host;
              proxy_set_header Upgrade $http_upgrade; proxy_set_header Connection upgrade;
        } } }`,
      });
      await new Server(outer, 'nginx', ['-e', 'stderr', '-c', join(dir, 'nginx.conf')]).start();
      const publicUrl = `https://localhost:${outer}/hub`;
      hub().write({ 'etc/web.cfg': `port=${port}\npublicUrl=${publicUrl}` });
      await hub().shows(`${publicUrl}/#token=`);
      const page = await visit(await hub().invite('bob afar'));
      await connected(page);
      const picture = await attachPicture(page);
      await say(page, 'from afar');
      await showsPicture(page);

      const [link] = /https:\S+logo.png/.exec(await hub().shows(/from afar https:\S+logo.png/))!;
      expect(link.startsWith(`${publicUrl}/files/`)).toBe(true);
      expect(picture.equals(await (await page.request.get(link)).body())).toBe(true);

      await visit(`https://localhost:${outer}/plain/#token=${hub().token}`);
      await page.getByText('no WebSocket gets through').waitFor();
      await say(page, '/join no-sockets');
      await say(page, 'still heard');
      await shows(page, ['still heard']);
    });
  });
});
