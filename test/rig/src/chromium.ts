import type { Browser } from 'playwright-core';
import { binary } from './binaries.js';

/**
 * The first five cost a third of the browser's CPU: it draws its own toolbar as a web page, and each document in a new
 * frame. This list replaces Playwright's, so the rest are those of its list that touch pages or the network.
 */
const UNUSED_FEATURES = [
  'InitialWebUI',
  'WebUIReloadButton',
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'RenderDocument',
  'AimEnabled',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'Translate',
];

/** Debian's Chromium, without a window and without its own calls to the network. Close it yourself. */
export async function launchChromium(): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath: binary('chromium'),
    args: [
      '--disable-gpu',
      '--disable-software-rasterizer',
      `--disable-features=${UNUSED_FEATURES.join()}`,
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ],
  });
}
