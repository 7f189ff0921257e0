import { useMemo, type ReactNode } from 'react';
import type { Change, Review } from '../../src/plan/review/review';
import { capitalised, count } from '../../src/plan/words';
import { PlanGraph } from '../graph/lazy-graph';
import { host } from '../host';
import { Blank } from '../parts/blank';
import { Card } from '../parts/card';
import { Icon } from '../parts/icons';
import { Markdown } from '../parts/markdown';
import { Some } from '../parts/some';
import { Button, TextArea } from '../parts/toolkit';
import { boardOf, useProject, type Board } from '../project-state';
import { setView, useView } from '../view-state';
import { ChangeRow } from './change-row';

const ICONS: Readonly<Record<Change['kind'], string>> = {
  added: 'diff-added',
  changed: 'diff-modified',
  moved: 'diff-renamed',
  removed: 'diff-removed',
};

export function ReviewView({ board }: { board: Board }): ReactNode {
  const review = useProject((state) => state.review);
  if (!review)
    return (
      <Blank
        icon="pass"
        title="Nothing to review"
        text="When Claude proposes a change to the plan, it waits here for your yes."
      />
    );
  return (
    <>
      <div className="page" tabIndex={0}>
        <div className="page-content">
          <div>
            <h1>{review.title}</h1>
            <Markdown text={review.summary} />
          </div>
          <Cautions review={review} />
          {(Object.keys(ICONS) as Change['kind'][]).map((kind) => {
            const changes = review.changes.filter((change) => change.kind === kind);
            return (
              changes.length > 0 && (
                <Card
                  key={kind}
                  icon={ICONS[kind]}
                  heading={capitalised(kind)}
                  aside={<span className="quiet">{changes.length}</span>}
                >
                  <Some of={changes} first={100}>
                    {(change) => <ChangeRow review={review} change={change} />}
                  </Some>
                </Card>
              )
            );
          })}
          <Result board={board} review={review} />
        </div>
      </div>
      <Decision review={review} isTrusted={board.isTrusted} />
    </>
  );
}

function Cautions({ review: { commands, warnings } }: { review: Review }): ReactNode {
  return (
    <>
      {commands.length > 0 && (
        <Card icon="terminal" heading="Commands that Director would run" look="attention">
          {commands.map(({ command, when }, at) => (
            <p key={at}>
              <code>{command}</code> <span className="quiet">{when}</span>
            </p>
          ))}
        </Card>
      )}
      {warnings.length > 0 && (
        <Card icon="info" heading="Worth checking">
          <Some of={warnings}>{({ message }) => <p>{message}</p>}</Some>
        </Card>
      )}
    </>
  );
}

function Result({ board, review }: { board: Board; review: Review }): ReactNode {
  const after = useMemo(() => boardOf(review.plan, { ...board, builds: {} }), [board, review]);
  const marks = useMemo(() => {
    const made = review.changes.filter(({ id }) => !review.leftOut.includes(id));
    return new Map(made.flatMap(({ after: place, kind }) => (place ? [[place.key, kind] as const] : [])));
  }, [review]);
  return (
    <>
      {marks.size > 0 && (
        <Card icon="type-hierarchy-sub" heading="The gameplan afterwards">
          <PlanGraph key={review.id} board={after} marks={marks} />
        </Card>
      )}
      {review.alreadyDone.length > 0 && (
        <Card icon="lock" heading="Already done, and staying as it is">
          <Some of={review.alreadyDone} first={3}>
            {({ title }) => (
              <div className="line">
                <Icon name="pass-filled" tone="done" />
                <span className="title">{title}</span>
              </div>
            )}
          </Some>
        </Card>
      )}
    </>
  );
}

function Decision({ review, isTrusted }: { review: Review; isTrusted: boolean }): ReactNode {
  const { id, changes, leftOut, blocked } = review;
  const comment = useView((state) => state.comment);
  // An import has nobody to be sent back to.
  const hasAuthor = review.workflow !== 'import';
  const obstacle = blocked ?? (isTrusted ? undefined : 'Trust this folder to approve changes to its plan.');
  return (
    <div className="decision">
      {obstacle && (
        <p role="status">
          <Icon name="warning" tone="broken" /> {obstacle}
        </p>
      )}
      {hasAuthor && (
        <TextArea
          label="Comment for Claude"
          placeholder="Want something different? Say what, and send it back."
          value={comment}
          onChange={(value) => setView({ comment: value })}
        />
      )}
      <div className="buttons">
        <Button
          disabled={obstacle !== undefined}
          onClick={() => host.postMessage({ type: 'approve', id, unticked: [...leftOut] })}
        >
          {leftOut.length > 0 ? `Approve ${count(changes.length - leftOut.length, 'Change')}` : 'Approve'}
        </Button>
        {hasAuthor && (
          <Button
            secondary
            disabled={!comment.trim()}
            onClick={() => host.postMessage({ type: 'send-back', id, comment })}
          >
            Send Back
          </Button>
        )}
        <Button secondary onClick={() => host.postMessage({ type: 'discard', id })}>
          Discard
        </Button>
      </div>
    </div>
  );
}
