import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { chromium } from 'playwright-core';

const contentTypes = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

function findChromium() {
  const directories = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap(name => directories.map(directory => path.join(directory, name)));
  return process.env.CHROMIUM ?? candidates.find(file => fs.existsSync(file)) ?? assert.fail('Install Chromium, or name it in CHROMIUM.');
}

async function serve(directory) {
  const server = http.createServer((request, response) => {
    const name = decodeURIComponent(new URL(request.url, 'http://localhost').pathname).replace(/\/$/, '/index.html');
    const file = path.join(directory, path.normalize(name));
    fs.readFile(file, (error, content) => {
      response.writeHead(error ? 404 : 200, { 'content-type': contentTypes[path.extname(file)] ?? 'application/octet-stream' });
      response.end(content);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** Serves a directory on loopback, opens a page of it in headless Chromium, and fails on any uncaught error there. */
export async function withPage(directory, use, { page: pageName = '' } = {}) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
  const server = await serve(directory);
  try {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', error => errors.push(error.message));
    await page.goto(`http://127.0.0.1:${server.address().port}/${pageName}`);
    try {
      return await use(page);
    } finally {
      assert.deepEqual(errors, []);
    }
  } finally {
    await browser.close();
    server.close();
  }
}
