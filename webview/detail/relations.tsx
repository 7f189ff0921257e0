import { useMemo, type ReactNode } from 'react';
import { STATE_ICONS } from '../../src/plan/appearance';
import { isArchived } from '../../src/plan/archive';
import type { PlanEdit } from '../../src/plan/edit/schema';
import type { Item, Step, Task } from '../../src/plan/model';
import { folderName } from '../../src/plan/needs/elsewhere';
import { needsElsewhereOf, needsOf, unlockedBy } from '../../src/plan/readiness';
import { isGuess, shorten } from '../../src/plan/words';
import { isFrozen } from '../actions';
import { act, host } from '../host';
import { Icon, IconButton } from '../parts/icons';
import { ItemLink } from '../parts/item-link';
import { Some } from '../parts/some';
import type { Board } from '../project-state';

export function Part({
  heading,
  aside,
  children,
}: {
  heading: string;
  aside?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="part">
      {heading && (
        <div className="part-top">
          <h3>{heading}</h3>
          {aside}
        </div>
      )}
      {children}
    </section>
  );
}

export function Needs({ board, item }: { board: Board; item: Step | Task }): ReactNode {
  const needs = needsOf(board.plan, item);
  const own = board.plan.needs.get(item);
  const outOfSight = [
    ...needsElsewhereOf(board.plan, item).map((need) => ({ ...need, note: `in ${folderName(need)}` })),
    ...needsOf(board.whole, item).flatMap(({ target }) =>
      isArchived(target) ? { title: target.title, isMet: true, note: 'archived' } : [],
    ),
  ];
  const hasNone = needs.length + outOfSight.length === 0;
  const isEditable = !isFrozen(board, item);
  const edit = (one: PlanEdit): void => host.postMessage({ type: 'edit', edits: [one] });
  if (hasNone && !isEditable) return null;
  return (
    <Part
      heading="Needs"
      aside={isEditable && <IconButton icon="add" label="Add a Need" onClick={() => act('addNeed', item)} />}
    >
      {hasNone && <p className="quiet">Nothing.</p>}
      <Some of={needs}>
        {(need) => {
          const { target } = need;
          const isOwn = own.some((one) => one.target === target);
          return (
            <div className="with-button">
              <ItemLink board={board} item={target}>
                <span className="note">
                  {[!isOwn && 'for its step', isGuess(need) && 'a guess'].filter(Boolean).join(', ')}
                </span>
              </ItemLink>
              {isOwn && isEditable && (
                <IconButton
                  icon="close"
                  label={`Remove the need for ${target.title}`}
                  onClick={() => edit({ op: 'remove-need', item: item.key, need: target.key })}
                />
              )}
            </div>
          );
        }}
      </Some>
      <Some of={outOfSight}>
        {({ title, isMet, note }) => (
          <div className="line" title={title}>
            <Icon name={STATE_ICONS[isMet ? 'done' : 'waiting']} tone={isMet ? 'done' : 'waiting'} />
            <span className="title">{title}</span>
            <span className="note">{note}</span>
          </div>
        )}
      </Some>
      {own.some(isGuess) && isEditable && (
        <p className="quiet">
          Guessed from “{shorten(item.source.needsProse, 200)}”{' '}
          <button className="link" onClick={() => edit({ op: 'set-needs', item: item.key })}>
            That is right
          </button>
        </p>
      )}
    </Part>
  );
}

export function Unlocks({ board, item }: { board: Board; item: Item }): ReactNode {
  const unlocked = useMemo(() => unlockedBy(board.plan, item), [board, item]);
  if (unlocked.length === 0) return null;
  return (
    <Part heading="Unlocks">
      <Some of={unlocked}>{(one) => <ItemLink board={board} item={one} />}</Some>
    </Part>
  );
}
