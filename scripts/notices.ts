import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { OutputAsset, OutputChunk } from 'rolldown';

interface Manifest {
  name: string;
  version: string;
  license?: string;
  licenses?: { type: string }[];
  author?: string | { name: string };
  homepage?: string;
  repository?: string | { url: string };
}

const LICENCES = path.join(import.meta.dirname, '..', 'resources', 'licences');
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^((.+[-_.])?(un)?licen[cs]e|copying|notice)(?!.*\.[cm]?[jt]s$)/i;
const CODEC_LICENCE = 'codec/LICENSE.codec.md';
const RULE = `\n\n${'='.repeat(80)}\n`;

/** Shipped beside the bundles, not in them. See `files` in electron-builder.yml. */
const UNBUNDLED = [
  '@ffmpeg-installer/ffmpeg',
  'better-sqlite3',
  'drivelist',
  'bindings',
  'file-uri-to-path',
];

/** Credits every package of which some code is in the build, with its own licence text. */
export function writeNotices(outputs: (OutputAsset | OutputChunk)[]): void {
  const unbundled = UNBUNDLED.map((name) => `node_modules/${name}`).filter(existsSync);
  const files = [...outputs.flatMap(bundledFiles), ...unbundled];
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor(files));
}

function noticesFor(files: string[]): string {
  const folders = files.flatMap(
    (file) => PACKAGE_FOLDER.exec(file.replaceAll('\\', '/'))?.[0] ?? [],
  );
  const notices = [...new Set(folders)].map((folder) => noticeOf(realpathSync(folder)));
  const read = (name: string): string => readFileSync(path.join(LICENCES, name), 'utf8').trimEnd();
  const sections = [
    read('preface.txt'),
    ...[...new Set(notices)].sort(),
    read('BSD-2-Clause.txt'),
    read('GPL-3.0.txt'),
    read('LGPL-2.1.txt'),
  ];
  return `${sections.join(RULE)}\n`;
}

function bundledFiles(output: OutputAsset | OutputChunk): string[] {
  return output.type === 'chunk' ? output.moduleIds.map((id) => id.replace(/^\0/, '')) : [];
}

function noticeOf(folder: string): string {
  const read = (name: string): string => readFileSync(path.join(folder, name), 'utf8').trim();
  const { name, version, author, homepage, repository, license, licenses } = JSON.parse(
    read('package.json'),
  ) as Manifest;
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map((entry) => read(entry.name));
  // The @jsquash packages keep the licences of the C libraries in them apart.
  if (existsSync(path.join(folder, CODEC_LICENCE))) texts.push(read(CODEC_LICENCE));
  const declared = license ?? licenses?.map(({ type }) => type).join(', ');
  if (declared === undefined && texts.length === 0)
    throw new Error(`${name} has no licence, so it may not be shipped.`);
  const facts = {
    Licence: declared,
    Author: typeof author === 'object' ? author.name : author,
    Source: (typeof repository === 'object' ? repository.url : repository) ?? homepage,
  };
  const lines = Object.entries(facts).flatMap(([key, value]) => (value ? `${key}: ${value}` : []));
  const body = texts.join('\n\n') || 'The package has no licence file of its own.';
  return [`${name} ${version}`, ...lines, '', body].join('\n');
}
