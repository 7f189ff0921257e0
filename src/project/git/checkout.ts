import fs from 'node:fs';
import path from 'node:path';
import { DirectorError } from '../../plan/error';
import { isWithin } from '../../plan/layout';
import { listed } from '../../plan/words';
import type { Content } from '../journal';
import type { Repository } from './repository';
import { differences, isWork, NESTED_REPOSITORY, withScratchFolder, withScratchIndex, type Difference } from './trees';

/** Hands `apply` the file changes that turn the user's work from the tree `from`, which is on disk, into `to`. */
export function withWorkChanges<Result>(
  repository: Repository,
  { from, to, choose = isWork }: { from: string; to: string; choose?: (difference: Difference) => boolean },
  apply: (contents: ReadonlyMap<string, Content>) => Promise<Result>,
): Promise<Result> {
  return withScratchFolder(async (folder) => {
    const changes = (await differences(repository, from, to)).filter(
      (one) => choose(one) && one.mode !== NESTED_REPOSITORY,
    );
    const written = changes.filter(({ status }) => status !== 'removed');
    const removed = changes.filter(({ status }) => status === 'removed');
    const inTheWay = written.filter(
      ({ status, path: at }) =>
        status === 'added' &&
        fs.existsSync(path.join(repository.top, at)) &&
        !removed.some((gone) => isWithin(at.toLowerCase(), gone.path.toLowerCase())),
    );
    if (inTheWay.length > 0) {
      const names = listed(inTheWay.map(({ file }) => file));
      throw new DirectorError(`This would overwrite ${names}, which is in no save. Move it away, then try again.`);
    }
    await withScratchIndex(repository, to, (index) =>
      repository.run(['checkout-index', '-z', '--stdin', `--prefix=${folder.replaceAll(path.sep, '/')}/`], {
        index,
        input: written.map(({ path: at }) => `${at}\0`).join(''),
      }),
    );
    return apply(
      new Map(
        changes.map(({ file, path: at, status }) => [
          file,
          status === 'removed' ? null : { copyOf: path.join(folder, at) },
        ]),
      ),
    );
  });
}
