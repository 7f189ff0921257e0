import { spawnSync } from 'node:child_process';
import { findOnPath } from './programs';

/** Installs Debian packages where that needs no password. False when it cannot be tried or did not work. */
export function installWithApt(packages: readonly string[]): boolean {
  if (!findOnPath('apt-get')) return false;
  const isRoot = process.getuid?.() === 0;
  if (!isRoot && spawnSync('sudo', ['-n', 'true']).status !== 0) return false;

  const aptGet = (...args: string[]): boolean => {
    const command = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args];
    const result = isRoot
      ? spawnSync('env', command, { stdio: 'inherit' })
      : spawnSync('sudo', ['-n', 'env', ...command], { stdio: 'inherit' });
    return result.status === 0;
  };

  console.log(`Installing ${packages.join(', ')} with apt-get...`);
  // One unreachable source fails the update, yet the others may still have the packages.
  aptGet('update');
  return aptGet('install', '--yes', '--no-install-recommends', ...packages);
}
