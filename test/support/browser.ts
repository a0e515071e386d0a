import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { beforeAll, describe } from 'vitest';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find((file) => existsSync(file));

export const PHONE = { width: 375, height: 740 };
const DESKTOP = { width: 1280, height: 800 };

export interface Visit {
  page: Page;
  /** Everything the console showed, and every uncaught error. */
  complaints: string[];
  /** Every address asked for, by the page or its workers. */
  requests: string[];
}

export type Open = (url: string, viewport?: typeof PHONE) => Promise<Visit>;

/** A suite that drives Chromium. Without one it is skipped with a notice, except in CI, where it fails. */
export function describeInBrowser(title: string, suite: (open: Open) => void): void {
  const skip = executablePath === undefined && process.env.CI !== 'true';
  if (skip) process.stderr.write(`SKIPPED "${title}": there is no chromium on the PATH.\n`);
  describe.skipIf(skip)(title, () => {
    let browser: Browser;
    beforeAll(async () => {
      if (executablePath === undefined) throw new Error('there is no chromium on the PATH');
      browser = await chromium.launch({ executablePath });
      return () => browser.close();
    });
    suite(async (url, viewport = DESKTOP) => {
      const context = await browser.newContext({ viewport });
      const visit: Visit = { page: await context.newPage(), complaints: [], requests: [] };
      context.on('console', (message) => visit.complaints.push(message.text()));
      context.on('weberror', (error) => visit.complaints.push(error.error().message));
      context.on('request', (request) => visit.requests.push(request.url()));
      await visit.page.goto(url);
      return visit;
    });
  });
}

/** The pixels by which a page is wider than its window. */
export function sidewaysOverflow(page: Page): Promise<number> {
  return page.evaluate('document.documentElement.scrollWidth - document.documentElement.clientWidth');
}
