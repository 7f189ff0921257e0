import type { ReactNode } from 'react';
import type { Overview, ProgressPoint } from '../../src/plan/overview/model';
import { Card } from '../parts/card';
import { dayWords } from '../parts/dates';

/** Tasks done against tasks planned, over time. */
export function ProgressChart({ overview: { progress, historyProblem } }: { overview: Overview }): ReactNode {
  const [first] = progress;
  const last = progress.at(-1);
  if (!first || !last || last.total === 0 || progress.every(({ done }) => done === 0)) {
    return (
      <Card icon="graph-line" heading="Progress over time">
        <p className="quiet">{historyProblem?.message ?? 'This fills in as tasks are finished.'}</p>
      </Card>
    );
  }
  const most = Math.max(...progress.map(({ total }) => total));
  const x = ({ at }: ProgressPoint): number => (100 * (at - first.at)) / Math.max(1, last.at - first.at);
  const stairs = (amount: 'done' | 'total'): string =>
    progress.map((point, at) => `${at === 0 ? 'M0 ' : `H${x(point)}V`}${100 - (100 * point[amount]) / most}`).join('') +
    'H100';
  const summary = `From ${first.done} to ${last.done} of ${last.total} tasks done, since ${dayWords(first.at)}`;
  const legend = (
    <span className="legend quiet">
      <span className="key done" /> Done <span className="key" /> Planned
    </span>
  );
  return (
    <Card icon="graph-line" heading="Progress over time" aside={legend}>
      <div className="chart quiet">
        <div className="axis up">
          <span>{most}</span>
          <span>0</span>
        </div>
        <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label={summary}>
          <path className="planned" d={stairs('total')} />
          <path className="area" d={`${stairs('done')}V100H0Z`} />
          <path className="achieved" d={stairs('done')} />
        </svg>
        <div className="axis along">
          <span>{dayWords(first.at)}</span>
          <span>Now</span>
        </div>
      </div>
    </Card>
  );
}
