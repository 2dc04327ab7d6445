import { expect, test } from '@jest/globals';
import { describeWith, shared } from '@chat/rig';
import { until } from '@chat/testkit';
import { act, box, connected, holds, say, shows, useChromium } from './web-page.fixture.js';
import { numbered, startWebHub } from './web.fixture.js';

describeWith(['chromium'], 'the page in daily use', () => {
  const { visit } = useChromium();
  const hub = shared(() => startWebHub());
  const post = async (gateway: string, text: string, username = 'ann') =>
    (await (await hub().ask('/api/message', { gateway, text, username })).json()) as { id: string };

  /** Each test has a room of its own. */
  async function enter(room: string, options = {}) {
    const page = await visit(hub().link, options);
    await connected(page);
    await say(page, `/join ${room}`);
    await page.getByRole('heading', { name: room }).waitFor();
    return page;
  }

  test('runs commands, and never posts one that it does not know', async () => {
    const page = await enter('commands');
    await say(page, '/nick carol');
    await page.getByText('You are now carol.').waitFor();
    await say(page, '/help');
    await page.getByText('/join ROOM opens a room.').waitFor();
    for (const [line, problem] of [
      ['/msg NickServ hunter2', 'There is no command /msg'],
      ['/me', 'Write /me TEXT'],
    ]) {
      await say(page, line);
      await page.getByRole('alert').getByText(problem).waitFor();
      await holds(page, line);
    }
    await say(page, '//etc is full');
    await shows(page, ['/etc is full']);
    expect(await (await hub().ask('/api/history')).json()).toMatchObject([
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
    expect(await page.getByRole('button', { name: 'Edit' }).count()).toBe(2);
    await box(page).press('ArrowUp');
    await holds(page, 'teh plan');
    await say(page, 'the plan');
    await shows(page, ['not mine', 'wrong room', 'the plan']);
    for (const button of ['Delete', 'Delete for everyone?']) await act(page, 'wrong room', button);
    await shows(page, ['not mine', 'the plan']);

    await box(page).fill('a draft');
    await act(page, 'the plan', 'Edit');
    await box(page).press('Escape');
    await holds(page, 'a draft');
    await page.reload();
    await shows(page, ['not mine', 'the plan']);
    expect(await page.locator('.edited').count()).toBe(1);
  });

  test("marks one's name, notifies if wanted, completes names, and keeps unread counts", async () => {
    const page = await enter('names', { permissions: ['notifications'] });
    await page.evaluate(() => {
      const notified: string[] = [];
      Object.assign(window, {
        notified,
        Notification: new Proxy(Notification, {
          construct: (real, [title]) => (notified.push(title), new real(title)),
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

    await post('other', 'bob, before you asked');
    await page.getByRole('link', { name: 'other 1 unread, with your name' }).waitFor();
    await page.getByRole('button', { name: 'Notify me' }).click();
    await page.getByRole('button', { name: 'Notify me', pressed: true }).waitFor();
    for (const text of ['no name', 'now, bob']) await post('other', text);
    await page.getByRole('link', { name: 'other 3 unread' }).waitFor();
    expect(await page.evaluate('notified')).toEqual(['ann in other']);

    await page.goto('about:blank');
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
    await page.getByRole('button', { name: 'Later messages' }).click();
    await post('past', 'and on');
    await shows(page, [...texts.slice(10), 'live', 'and on']);
  });

  test('System begins with the endpoints, and folds away what is not configured', async () => {
    const page = await enter('looking');
    await page.getByRole('link', { name: 'System' }).click();
    await page.getByText(/^Not configured: .*tinkerforge.*nats/).click();
    await page.getByText('etc/mqtt.cfg').waitFor();
    expect(await page.locator('#system h2').allTextContents()).toEqual(['Endpoints', 'Bundles and services']);
    expect(await page.locator('[data-bundle="@chat/nats"]').count()).toBe(0);
    expect(await page.locator('[data-bundle="@chat/web"]').count()).toBe(1);
  });
});
