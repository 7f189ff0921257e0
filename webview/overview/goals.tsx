import type { ReactNode } from 'react';
import { isFinished, type Goal, type Step } from '../../src/plan/model';
import type { Costs } from '../../src/plan/overview/model';
import { priceWords, usageWords } from '../../src/plan/usage';
import { Card } from '../parts/card';
import { ItemLink } from '../parts/item-link';
import { ProgressBar } from '../parts/progress-bar';
import { Some } from '../parts/some';
import type { Board } from '../project-state';

/** Each goal's progress and cost, with the steps of those that are under way or have cost something. */
export function Goals({ board, costs }: { board: Board; costs: Costs | undefined }): ReactNode {
  const next = board.items.get(board.next.key ?? '');
  const isUnderWay = (goal: Goal): boolean =>
    (goal.progress.done > 0 && !isFinished(goal)) || (next?.kind === 'task' && next.step.goal === goal);
  const hasPrices = costs !== undefined && Object.keys(costs.byKey).length > 0;
  const line = (item: Goal | Step): ReactNode => {
    const cost = costs?.byKey[item.key];
    return (
      <div key={item.key} className={item.kind}>
        <ItemLink board={board} item={item}>
          {hasPrices && (
            <span className="note price" title={cost && usageWords(cost)}>
              {cost && priceWords(cost)}
            </span>
          )}
          <ProgressBar progress={item.progress} />
        </ItemLink>
      </div>
    );
  };
  return (
    <Card icon="milestone" heading="Goals" aside={costs && <span className="quiet">{usageWords(costs.total)}</span>}>
      <Some of={board.plan.goals} first={12}>
        {(goal) => [goal, ...(isUnderWay(goal) || costs?.byKey[goal.key] ? goal.steps : [])].map(line)}
      </Some>
    </Card>
  );
}
