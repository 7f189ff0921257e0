// Plain JavaScript without dependencies, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';

/** @typedef {{ version?: string, integrity?: string, optional?: boolean }} LockedPackage */

/** npm ends an install with our `prepare` script, which comes back here. */
const INSTALLING = 'DIRECTOR_INSTALLING';
const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));

/**
 * @param {string} lockfile
 * @returns {Map<string, LockedPackage> | undefined} The packages by folder, or nothing if the file cannot be read.
 */
function readPackages(lockfile) {
  try {
    /** @type {unknown} */
    const lock = JSON.parse(fs.readFileSync(path.join(root, lockfile), 'utf8'));
    const { packages } = /** @type {{ packages: Record<string, LockedPackage> }} */ (lock);
    return new Map(Object.entries(packages).filter(([folder]) => folder !== ''));
  } catch {
    return undefined;
  }
}

/** @returns {boolean} */
function isUpToDate() {
  const wanted = readPackages('package-lock.json');
  // npm writes this record of what it installed last, so an interrupted install has none.
  const installed = readPackages('node_modules/.package-lock.json');
  if (!wanted || !installed) return false;
  if ([...installed.keys()].some((folder) => !wanted.has(folder))) return false;
  return [...wanted].every(([folder, { version, integrity, optional }]) => {
    const found = installed.get(folder);
    // Most optional packages are binaries for other platforms.
    if (!found) return optional === true;
    return found.version === version && found.integrity === integrity && fs.existsSync(path.join(root, folder));
  });
}

/** @returns {number} The exit code. */
function install() {
  process.stdout.write('Installing dependencies with npm ci...\n');
  // Through a shell, since npm is a .cmd file on Windows. The flags overrule NODE_ENV=production and "omit" settings.
  // Installing the command from a git address runs this with "global" set.
  const command = 'npm ci --include=dev --include=optional --global=false --location=project';
  const { status } = spawnSync(command, {
    cwd: root,
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, [INSTALLING]: '1' },
  });
  if (status !== 0) process.stderr.write('npm ci failed. Fix the problem it reports above, then try again.\n');
  return status ?? 1;
}

if (!process.env[INSTALLING] && !isUpToDate()) process.exitCode = install();
