import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { connect } from '../../cli/remote/connect.ts';
import { commandIn, scratchFolder } from '../support/command.ts';
import { serveWith } from '../support/server.ts';

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((path) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(path, name)))
    .find(existsSync);

export const screens = { desktop: { width: 1280, height: 900 }, phone: { width: 375, height: 700 } };
export const patiently = { timeout: 30_000 };

/** A server of its own for a file of tests, and a fresh page for each. `words` follow "lotfan serve". */
export function useDashboard(...words) {
  const folder = scratchFolder();
  const session = { folder, lotfan: commandIn(folder) };
  beforeAll(async () => {
    expect(executablePath, 'install Chromium, or set CHROMIUM to its path').toBeDefined();
    session.server = await serveWith(session.lotfan, ...words);
    session.client = connect(session.server.url);
    const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
    session.browser = await chromium.launch({ executablePath, args });
  });
  afterAll(async () => {
    await session.browser?.close();
    await session.server?.stop();
  });
  beforeEach(async () => {
    const { browser, server } = session;
    const context = await browser.newContext({ viewport: screens.desktop, baseURL: server.url });
    const mishaps = [];
    context.on('weberror', (error) => mishaps.push(error.error().message));
    context.on('console', (message) => /Content Security Policy/.test(message.text()) && mishaps.push(message.text()));
    context.on('request', (request) => request.url().startsWith(server.url) || mishaps.push(request.url()));
    const page = await context.newPage();
    await page.goto('/');
    Object.assign(session, { page, mishaps });
  });
  afterEach(async () => {
    await session.page.context().close();
    expect(session.mishaps).toEqual([]);
  });

  return {
    session,
    button: (name) => session.page.getByRole('button', { name, exact: true }),
    link: (name) => session.page.getByRole('link', { name, exact: true }),
    state: (name) => session.page.locator(`.toolbar .badge.${name}`).waitFor(),
    alerted: (text) => session.page.getByRole('alert').getByText(text).waitFor(),
    choose: (name, content) =>
      session.page.setInputFiles('#files', { name, mimeType: 'text/plain', buffer: Buffer.from(content) }),

    /** What holds for every view: it fits the screen, and speaks of no flag. */
    async look(name, page = session.page) {
      const { LOTFAN_SCREENSHOTS: target } = process.env;
      const before = page.viewportSize();
      for (const [screen, size] of Object.entries(screens)) {
        await page.setViewportSize(size);
        if (target) await page.screenshot({ path: join(target, `${name}-${screen}.png`), fullPage: true });
        expect(await page.evaluate(() => document.documentElement.scrollWidth), `${name} on a ${screen}`).toBe(
          size.width,
        );
      }
      await page.setViewportSize(before);
      expect(await page.locator('main').innerText()).not.toMatch(/--[a-z]/);
    },
  };
}
