import type { ReactNode } from 'react';
import type { Progress } from '../../src/plan/model';
import { progressWords } from '../../src/plan/words';

export function ProgressBar({ progress }: { progress: Progress }): ReactNode {
  const { done, total } = progress;
  return (
    <span className="progress" role="img" aria-label={progressWords(progress)}>
      <span className="track">
        <span
          className={done === total ? 'fill full' : 'fill'}
          style={{ width: `${total && (100 * done) / total}%` }}
        />
      </span>
      <span className="figure">
        {done}/{total}
      </span>
    </span>
  );
}
