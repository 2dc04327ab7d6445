import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { later, launchChromium } from '@chat/rig';
import { until } from '@chat/testkit';
import type { AxeResults } from 'axe-core';
import type { Browser, Page } from 'playwright-core';

const DESKTOP = { width: 1000, height: 700 };

/**
 * One tab for all tests of a `describe`, since a new one costs more than most tests do. A test fails if the page
 * throws, breaks its content security policy, or asks another server.
 */
export function useChromium() {
  let browser: Browser;
  let page: Page;
  let origin = '';
  const faults: string[] = [];

  beforeAll(async () => {
    browser = await launchChromium();
    const context = await browser.newContext({ permissions: ['notifications'], ignoreHTTPSErrors: true });
    context.setDefaultTimeout(20_000);
    page = await context.newPage();
    context.on('weberror', (thrown) => faults.push(thrown.error().message));
    context.on(
      'console',
      (line) => /Content.Security.Policy|Trusted/.test(line.text()) && faults.push(line.text()),
    );
    context.on('request', (request) => request.url().startsWith(origin) || faults.push(request.url()));
  });
  afterAll(() => browser.close());
  afterEach(() => expect(faults.splice(0)).toEqual([]));

  /** Opens a link as a browser that has never been there. */
  async function visit(link: string, viewport = DESKTOP): Promise<Page> {
    origin = '';
    await page.goto(new URL('api/health', link).href);
    await page.evaluate(() => [localStorage, sessionStorage].forEach((storage) => storage.clear()));
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme: 'light' });
    await page.mouse.move(0, 0);
    origin = new URL(link).origin;
    await page.goto(link);
    return page;
  }

  /** Opens a page that is not the hub's, and may ask any server. */
  async function visitOtherSite(url: string): Promise<Page> {
    origin = '';
    await page.goto(url);
    return page;
  }

  /** Opens another tab of the same browser, until the test ends. */
  async function secondTab(url: string): Promise<Page> {
    const tab = await page.context().newPage();
    later(() => tab.close());
    await tab.goto(url);
    await connected(tab);
    return tab;
  }

  return { visit, visitOtherSite, secondTab };
}

export const box = (page: Page) => page.getByRole('textbox', { name: 'Message' });
export const connected = (page: Page) => page.getByText('Connected', { exact: true }).waitFor();
export const shows = (page: Page, texts: string[]) =>
  becomes(() => page.locator('.text').allTextContents(), texts);
export const waits = (page: Page, texts: string[]) =>
  becomes(() => page.locator('.typed').allTextContents(), texts);
export const badges = (page: Page, rooms: string[]) =>
  becomes(() => page.locator('#rooms a:has(.unread)').allTextContents(), rooms);
export const inDialog = (page: Page, button: string) =>
  page.getByRole('dialog').getByRole('button', { name: button, exact: true }).click();
export const openRoom = (page: Page, room: string) =>
  page.locator('#rooms').getByText(room, { exact: true }).click();
export const stored = (page: Page) =>
  page.evaluate(() => JSON.stringify([localStorage, sessionStorage, history.state]));
export const holds = (page: Page, text: string) => becomes(() => box(page).inputValue(), text);

/** Looks less often than `until` alone, as each look keeps three processes busy. */
export function becomes<T>(look: () => Promise<T>, wanted: T): Promise<unknown> {
  let looks = 0;
  return until(async () => {
    if (looks++ > 0) await sleep(60);
    expect(await look()).toEqual(wanted);
  });
}

export async function say(page: Page, text: string): Promise<void> {
  await box(page).fill(text);
  await box(page).press('Enter');
}

/** Presses one of the buttons that appear on a message. They vanish if the list moves under the pointer, so it may point again. */
export async function act(page: Page, text: string, button: string): Promise<void> {
  const message = page.locator('.message', { has: page.locator('.text', { hasText: text }) });
  await becomes(async () => {
    await message.hover();
    return message.getByRole('button', { name: button, exact: true }).evaluateAll(([found]) => {
      if (!found?.checkVisibility({ opacityProperty: true })) return false;
      found.scrollIntoView({ block: 'nearest' });
      const { x, y, width, height } = found.getBoundingClientRect();
      if (!found.contains(document.elementFromPoint(x + width / 2, y + height / 2))) return false;
      found.focus();
      found.click();
      return true;
    });
  }, true);
}

/** Attaches a real picture: one of the page's own logo. */
export async function attachPicture(page: Page): Promise<Buffer> {
  const buffer = await page.locator('h1 img').screenshot();
  await page.locator('#files').setInputFiles({ name: 'logo.png', mimeType: 'image/png', buffer });
  return buffer;
}

export const showsPicture = (page: Page) => page.locator('img.loaded[alt="logo.png"]').waitFor();

/** What axe-core finds serious or critical in the page as it stands. */
export async function violations(page: Page): Promise<string[]> {
  if (!(await page.evaluate("'axe' in window")))
    await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  const found: AxeResults = await page.evaluate("axe.run({ preload: false, resultTypes: ['violations'] })");
  return found.violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}
