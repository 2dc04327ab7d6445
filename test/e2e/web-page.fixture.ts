import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { launchChromium } from '@chat/rig';
import { until } from '@chat/testkit';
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
    page = await browser.newPage({ permissions: ['notifications'], ignoreHTTPSErrors: true });
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on(
      'console',
      (line) => /Content.Security.Policy|Trusted/.test(line.text()) && faults.push(line.text()),
    );
    page.on('request', (request) => request.url().startsWith(origin) || faults.push(request.url()));
  });
  afterAll(() => browser.close());
  afterEach(() => expect(faults.splice(0)).toEqual([]));

  /** Opens a link as a browser that has never been there. */
  async function visit(link: string, viewport = DESKTOP): Promise<Page> {
    origin = '';
    await page.goto(new URL('api/health', link).href);
    await page.evaluate(() => [localStorage, sessionStorage].forEach((storage) => storage.clear()));
    await page.setViewportSize(viewport);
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

  return { visit, visitOtherSite };
}

export const box = (page: Page) => page.getByRole('textbox', { name: 'Message' });
export const connected = (page: Page) => page.getByText('Connected', { exact: true }).waitFor();
export const shows = (page: Page, texts: string[]) =>
  becomes(() => page.locator('.text').allTextContents(), texts);
export const holds = (page: Page, text: string) => becomes(() => box(page).inputValue(), text);

/** Looks less often than `until` alone, as each look keeps three processes busy. */
function becomes<T>(look: () => Promise<T>, wanted: T): Promise<unknown> {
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

/** Presses one of the buttons that appear on a message. */
export async function act(page: Page, text: string, button: string): Promise<void> {
  const message = page.locator('.message', { has: page.locator('.text', { hasText: text }) });
  await message.hover();
  await message.getByRole('button', { name: button }).click();
}

/** Attaches a real picture: one of the page's own logo. */
export async function attachPicture(page: Page): Promise<Buffer> {
  const buffer = await page.locator('h1 img').screenshot();
  await page.locator('#files').setInputFiles({ name: 'logo.png', mimeType: 'image/png', buffer });
  return buffer;
}

export const showsPicture = (page: Page) => page.locator('img.loaded[alt="logo.png"]').waitFor();
