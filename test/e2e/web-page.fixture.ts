import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { later, launchChromium } from '@chat/rig';
import { until } from '@chat/testkit';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';

/** One Chromium for all tests of a `describe`. */
export function useChromium() {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());
  const faults: string[] = [];
  afterEach(() => expect(faults.splice(0)).toEqual([]));

  async function newPage(options?: BrowserContextOptions): Promise<Page> {
    const page = await browser.newPage(options);
    later(() => page.close());
    return page;
  }

  /** Fails the test if the page throws, breaks its content security policy, or asks another server. */
  async function visit(link: string, options?: BrowserContextOptions): Promise<Page> {
    const page = await newPage(options);
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on(
      'console',
      (line) => /Content.Security.Policy|Trusted/.test(line.text()) && faults.push(line.text()),
    );
    page.on(
      'request',
      (request) => request.url().startsWith(new URL(link).origin) || faults.push(request.url()),
    );
    await page.goto(link);
    return page;
  }

  return { visit, newPage };
}

export const box = (page: Page) => page.getByRole('textbox', { name: 'Message' });
export const connected = (page: Page) => page.getByText('Connected', { exact: true }).waitFor();
export const shows = (page: Page, texts: string[]) =>
  until(async () => expect(await page.locator('.text').allTextContents()).toEqual(texts));
export const holds = (page: Page, text: string) =>
  until(async () => expect(await box(page).inputValue()).toBe(text));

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

export const showsPicture = (page: Page) =>
  until(() =>
    page.getByRole('img', { name: 'logo.png' }).evaluate((img: HTMLImageElement) => img.naturalWidth > 0),
  );
