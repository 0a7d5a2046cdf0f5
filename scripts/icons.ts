// Renders resources/icons/icon.svg into the files beside it. Run it after changing the drawing.
import { readFileSync, writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { systemChromium } from './machine.ts';

const FOLDER = 'resources/icons';
const ICO_SIZES = [16, 24, 32, 48];
const ICO_HEADER_BYTES = 6;
const ICO_ENTRY_BYTES = 16;

const svg = readFileSync(`${FOLDER}/icon.svg`, 'utf8');
const edgeToEdge = svg.replace('0 0 64 64', '4 4 56 56');
const silhouette = svg
  .replace('0 0 64 64', '10 10 44 44')
  .replace(/<rect.*/, '')
  .replaceAll('#fff', '#000');

const browser = await chromium.launch({ executablePath: systemChromium() });
const page = await browser.newPage();

async function render(drawing: string, size: number): Promise<Buffer> {
  await page.setViewportSize({ width: size, height: size });
  await page.setContent(`<style>body { margin: 0 } svg { display: block }</style>${drawing}`);
  return page.screenshot({ omitBackground: true });
}

/** An ICO file is a directory of images, which may be PNGs. */
async function renderIco(): Promise<Buffer> {
  const directory = Buffer.alloc(ICO_HEADER_BYTES + ICO_ENTRY_BYTES * ICO_SIZES.length);
  directory.set([0, 0, 1, 0, ICO_SIZES.length]);
  const parts: Buffer[] = [directory];
  for (const [index, size] of ICO_SIZES.entries()) {
    const image = await render(edgeToEdge, size);
    const at = ICO_HEADER_BYTES + ICO_ENTRY_BYTES * index;
    directory.set([size, size, 0, 0, 1, 0, 32], at);
    directory.writeUInt32LE(image.length, at + 8);
    directory.writeUInt32LE(Buffer.concat(parts).length, at + 12);
    parts.push(image);
  }
  return Buffer.concat(parts);
}

const files = {
  'icon.png': await render(svg, 512),
  'tray.png': await render(edgeToEdge, 48),
  'trayTemplate.png': await render(silhouette, 18),
  'trayTemplate@2x.png': await render(silhouette, 36),
  'tray.ico': await renderIco(),
};
await browser.close();
for (const [name, bytes] of Object.entries(files)) writeFileSync(`${FOLDER}/${name}`, bytes);
