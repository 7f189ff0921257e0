/** The licences of the packages that went into the bundles, to ship beside them. */
import fs from 'node:fs';
import path from 'node:path';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
}

const RULE = '-'.repeat(80);

/** `inputs` are the files that were bundled or copied. */
export function thirdPartyNotices(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...new Set([...folders].map(noticeOf))].sort();
  return `${['Director includes the following packages, each under its own licence.', ...notices].join(`\n\n${RULE}\n\n`)}\n`;
}

function noticeOf(folder: string): string {
  const read = (name: string): string =>
    fs.readFileSync(path.join(folder, name), 'utf8').replaceAll('\r\n', '\n').trim();
  const { name, version, license } = JSON.parse(read('package.json')) as Manifest;
  const texts = fs.readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice|copying)(?!.*\.[cm]?js$)/i.test(file));
  if (!license && texts.length === 0) throw new Error(`${name} states no licence, so it cannot be shipped.`);
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...texts.map(read)].join('\n\n');
}
